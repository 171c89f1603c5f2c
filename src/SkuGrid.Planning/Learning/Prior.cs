using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;

namespace SkuGrid.Planning.Learning;

/// <summary>What the pool lends one SKU.</summary>
/// <param name="Window">The history that it was learned from.</param>
/// <param name="Season">The seasons of its groups, its code and its location together.</param>
/// <param name="Level">The typical level among its nearest kin, which a new item starts from.</param>
/// <param name="Constants">How levels move and errors spread in this retailer's sales.</param>
internal sealed record Prior(HistoryWindow Window, Season Season, double Level, FitConstants Constants)
{
    public LiftPrior Lifts { get; init; } = LiftPrior.Default;

    /// <summary>
    /// To keep its service target, the SKU aims at this multiple of the shortage that the target allows.
    /// </summary>
    public double ShortageFactor { get; init; } = 1;
}
