using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Simulations;

/// <summary>What turns a tuned family's factors, which have no units, into units.</summary>
/// <param name="Outlook">The demand that an order faces.</param>
/// <param name="Whole">Whether quantities are whole.</param>
/// <param name="Eoq">The economic order quantity.</param>
internal readonly record struct Scale(Outlook Outlook, bool Whole, double Eoq)
{
    public static Scale Of(LostSalesSystem system) =>
        new(Outlook.Of(system.Horizon()), system.Demand.IsWhole, system.Eoq);

    /// <summary>The quantity cut off at zero, and rounded to the nearest unit where it must be whole.</summary>
    public double Units(double quantity) => Math.Max(0, Whole ? Math.Floor(quantity + 0.5) : quantity);

    /// <summary>The position so many standard deviations above mean demand through the arrival period.</summary>
    public double Level(double safety) => Units(Outlook.TotalMean + safety * Outlook.TotalSd);
}
