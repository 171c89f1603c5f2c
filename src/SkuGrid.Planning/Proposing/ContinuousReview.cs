using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;

namespace SkuGrid.Planning.Proposing;

/// <summary>Finds the base-stock level of a SKU whose customers come one by one.</summary>
internal static class ContinuousReview
{
    // Where sales are not reordered as they happen, one waits half a period on average for the next tick.
    private const double WaitForTick = 0.5;

    /// <param name="item">The SKU's settings.</param>
    /// <param name="customers">What is known of its customers.</param>
    /// <param name="like">The stationary item that is most like it.</param>
    public static int Level(Item item, Customers customers, LostSalesSystem like)
    {
        double dispersion = like.Demand.Variance / like.Demand.Mean;
        OrderSize size = customers.Size(item.OrderSize ?? SizeKind.Geometric, dispersion);
        double customersPerPeriod = like.Demand.Mean / size.Units.Mean;

        // Periods in which nothing can be ordered count as lead time.
        int periodsWithoutOrders = like.ReviewPeriod - 1;
        double wait = customers.LastSaleOrder is null ? WaitForTick : 0;
        double leadTime = like.LeadTime + periodsWithoutOrders + wait;

        Rejection rejection = item.Rejection ?? Rejection.Partial;
        var system = new CompoundPoissonSystem(
            customersPerPeriod,
            size,
            leadTime,
            like.HoldingCost,
            like.Goal,
            rejection
        );
        return system.Best(CancellationToken.None).Level;
    }
}
