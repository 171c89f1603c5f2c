namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// The time from a review until its order is used up, cut only where goods can arrive: the stretch until the next
/// delivery, whole review periods until this order's own, and the review period that the order covers.
/// </summary>
internal sealed class ReviewHorizon
{
    public ReviewHorizon(LostSalesSystem system)
    {
        int review = system.ReviewPeriod;
        Cover = system.Demand.Sum(review);
        LeadTimeSd = Math.Sqrt(Math.Max(1, system.LeadTime) * system.Demand.Variance);
        if (system.LeadTime == 0)
        {
            BeforeDelivery = Demand.None;
            AfterDelivery = Cover;
            Stretches = [Cover];
            return;
        }

        int ordersOnTheirWay = (system.LeadTime - 1) / review;
        int wait = system.LeadTime - ordersOnTheirWay * review;
        BeforeDelivery = wait == review ? Cover : system.Demand.Sum(wait);
        AfterDelivery = wait == review ? Demand.None : system.Demand.Sum(review - wait);
        Stretches = [BeforeDelivery, .. Enumerable.Repeat(Cover, ordersOnTheirWay + 1)];
    }

    /// <summary>The standard deviation of demand in the lead time, or in one period if there is none.</summary>
    public double LeadTimeSd { get; }

    /// <summary>The demand from a review until the next delivery.</summary>
    public Demand BeforeDelivery { get; }

    /// <summary>The demand from that delivery until the next review.</summary>
    public Demand AfterDelivery { get; }

    /// <summary>The demand from one delivery until the next.</summary>
    public Demand Cover { get; }

    /// <summary>The demand of each stretch, as a projection takes that of each period.</summary>
    public Demand[] Stretches { get; }
}
