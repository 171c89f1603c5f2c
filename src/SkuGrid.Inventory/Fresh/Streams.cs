using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Fresh;

/// <summary>The demand of the two kinds of customer, who come independently.</summary>
/// <param name="Fifo">Of those who take the oldest unit.</param>
/// <param name="Lifo">Of those who take the freshest.</param>
internal readonly record struct Streams(Demand Fifo, Demand Lifo)
{
    public Moments Total => Moments.Of(Fifo) + Moments.Of(Lifo);

    /// <summary>Each kind has its share of both the mean and the variance.</summary>
    public static Streams Of(Moments total, double fifoShare, bool whole) =>
        new((fifoShare * total).Fit(whole), ((1 - fifoShare) * total).Fit(whole));
}
