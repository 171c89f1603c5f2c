using MathNet.Numerics.Statistics;
using SkuGrid.Inventory.Delays;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Evaluation;

/// <summary>
/// A stationary item with random lead times. After each period's order an age is drawn, and all orders that will be at
/// least that old arrive before the next decision. An age of 0 also delivers the newest before this period's demand.
/// </summary>
internal sealed class DelayedSystem
{
    private const int WarmUpReviews = 100;

    /// <param name="item">All but its lead time.</param>
    /// <param name="ageChances">Those of the ages 0, 1, 2, …, of which there are at least two. They sum to 1.</param>
    public DelayedSystem(LostSalesSystem item, double[] ageChances)
    {
        AgeChances = ageChances;
        LeadTimes = LeadTimes.OfArrivalAges([0, ageChances[0] + ageChances[1], .. ageChances.Skip(2)]);
        Item = new(item.Demand, LeadTimes.Typical, item.HoldingCost, item.Goal)
        {
            ReviewPeriod = item.ReviewPeriod,
            OrderCost = item.OrderCost,
            Rules = item.Rules,
        };
        var empty = new DelayedState(OnHand: 0, Open: [], item.ReviewPeriod);
        Horizon = [.. Enumerable.Repeat(item.Demand, empty.Horizon(LeadTimes))];
        Scale = new(DelayedMethod.OutlookOf(LeadTimes, empty, Horizon), item.Demand.IsWhole, item.Eoq);
    }

    public double[] AgeChances { get; }

    /// <summary>As they would be if no order came at once, which is how policies project.</summary>
    public LeadTimes LeadTimes { get; }

    /// <summary>The item as it would be with its typical lead time.</summary>
    public LostSalesSystem Item { get; }

    /// <summary>The demand of each period that an order can bear on.</summary>
    public Demand[] Horizon { get; }

    public Scale Scale { get; }

    /// <summary>Roughly the work of one review.</summary>
    public double Work => Horizon.Length * (1 + LeadTimes.Mean / Item.ReviewPeriod);

    /// <summary>
    /// Simulates so many reviews, always with the same draws. Where the projection is exact, each order is charged what its
    /// own periods are expected to cost, which leaves little to chance. What coming at once changes is the difference
    /// between two shelves that face the same draws.
    /// </summary>
    public Performance Run(Policy policy, int reviews, CancellationToken cancellation)
    {
        var inTurn = new DelayedShelf(this, policy, deliversAtOnce: false);
        DelayedShelf? atOnce = AgeChances[0] > 0 ? new(this, policy, deliversAtOnce: true) : null;
        (double Order, ShelfTally Tally) Review()
        {
            DelayedReview plain = inTurn.Review();
            DelayedReview real = atOnce?.Review() ?? plain;
            return (real.Order, plain.Expected + real.Happened - plain.Happened);
        }

        for (int review = 0; review < WarmUpReviews; review++)
            Review();

        ShelfTally total = default;
        double[] batchCosts = new double[BatchMeans.Count];
        int reviewsInBatch = Math.Max(1, reviews / BatchMeans.Count);
        var orders = new RunningStatistics();
        for (int batch = 0; batch < batchCosts.Length; batch++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int review = 0; review < reviewsInBatch; review++)
            {
                (double order, ShelfTally tally) = Review();
                orders.Push(order);
                total += tally;
                double cost = Item.Cost(tally.Held, tally.Lost, ordersPlaced: order > 0 ? 1 : 0);
                batchCosts[batch] += cost / reviewsInBatch / Item.ReviewPeriod;
            }
        }

        double periods = (double)orders.Count * Item.ReviewPeriod;
        return new(
            Cost: batchCosts.Average(),
            BatchMeans.HalfWidth(batchCosts),
            FillRate: Math.Clamp(1 - total.Lost / periods / Item.Demand.Mean, 0, 1),
            NonStockout: Math.Clamp(1 - total.PeriodsShort / periods, 0, 1),
            AverageStock: total.Held / periods,
            OrderCv: orders.Mean > 0 ? orders.StandardDeviation / orders.Mean : 0
        );
    }
}
