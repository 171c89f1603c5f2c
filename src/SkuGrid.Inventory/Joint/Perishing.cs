using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Joint;

/// <summary>How the goods of a line go off.</summary>
/// <param name="Life">The periods in which a unit can be sold, from its arrival on.</param>
/// <param name="WasteCost">For each unit thrown away.</param>
/// <param name="FifoShare">The share of customers who take the oldest.</param>
internal sealed record Perishing(int Life, double WasteCost, double FifoShare)
{
    // Those who take the freshest still come to older goods when the newer run out, in about this share of their demand.
    private const double SpillOver = 0.1;

    /// <summary>The demand that a delivery meets in its life: all until the next one comes, and a part after that.</summary>
    public Moments DemandInLife(DemandPath demand, int cover)
    {
        Moments whileNewest = demand.Total(Math.Min(cover, Life));
        double reaching = FifoShare + SpillOver * (1 - FifoShare);
        return whileNewest + reaching * (demand.Total(Life) - whileNewest);
    }
}
