using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Backorders;

/// <summary>
/// Turns a balancing policy's level into an order that is worth its fixed cost, and that the supplier and the shelf
/// allow.
/// </summary>
/// <param name="Outlook">The costs that the order settles.</param>
/// <param name="Rules">The quantities allowed.</param>
/// <param name="Whole">Whether orders are whole units.</param>
/// <param name="Lasts">Whether demand goes on, so that a unit too many will still be sold.</param>
/// <param name="LeadTimeDemand">Demand until the order arrives.</param>
internal sealed record BacklogOrders(
    BacklogOutlook Outlook,
    OrderRules Rules,
    bool Whole,
    bool Lasts,
    Outlook LeadTimeDemand
)
{
    private const int FewReviews = 6;
    private const double Slack = 1e-6;

    /// <summary>How far the position must lie below the level before an order is placed.</summary>
    public double Wait { get; private init; }

    /// <summary>How far an order goes beyond the level.</summary>
    public double Batch { get; private init; }

    /// <summary>The best (s,S) keeps the position where a period costs less than the long-run average.</summary>
    /// <param name="eoq">The economic order quantity.</param>
    /// <param name="covered">Mean demand from one review to the next.</param>
    /// <param name="remaining">All the demand that is forecast after that.</param>
    public BacklogOrders WithOrderCost(double eoq, double covered, double remaining = double.PositiveInfinity)
    {
        if (eoq == 0)
            return this;

        OrderCycle cycle = CheapestCycle(eoq, covered);
        double myopic = Outlook.MyopicLevel;
        double lowest = Outlook.Arrival.Mean - cycle.AverageCost / Outlook.CostRatio;
        double reorderPoint = Search.Root(position => cycle.AverageCost - Outlook.Cost(position), lowest, myopic);
        return this with { Wait = myopic - reorderPoint, Batch = Math.Clamp(cycle.Level - myopic, 0, remaining) };
    }

    /// <summary>The order at a position, by a policy.</summary>
    public double Quantity(BalancingPolicy policy, double position) =>
        For(policy.OrderUpTo(Outlook, position), position).Quantity;

    /// <summary>The order at a position, for the level that a policy chose.</summary>
    public AllowedOrder For(double level, double position)
    {
        // A slow mover's balanced level is a fraction of a unit, which rounding to the nearest would always drop.
        if (Whole && Lasts && level > position + Slack && level < Outlook.MyopicLevel)
            level = Math.Ceiling(level - Slack);

        double shortfall = level - position;
        double need = shortfall > Wait ? shortfall + Batch : 0;
        double room =
            Rules.MaxStock > 0 ? Rules.MaxStock - position + LeadTimeDemand.LowTotal : double.PositiveInfinity;
        if (Whole)
        {
            need = Math.Floor(need + 0.5);
            room = OrderRules.WholeUnitsIn(room);
        }

        return Batch > 0 ? Rules.Apply(need, room) : Rules.Apply(need, room, HigherIsCheaper);

        bool HigherIsCheaper(double low, double high) => Outlook.Cost(position + high) < Outlook.Cost(position + low);
    }

    // Where demand is steady and an order lasts only a few reviews, covering exactly so many is cheaper than a batch.
    private OrderCycle CheapestCycle(double eoq, double covered)
    {
        OrderCycle cheapest = BatchCycle(eoq, covered);
        double mostReviews = Math.Min(eoq / covered + 1, FewReviews);
        for (int reviews = 1; reviews <= mostReviews; reviews++)
        {
            BacklogOutlook together = Outlook.Over(reviews);
            double orderingCost = eoq * eoq / (2 * covered * reviews);
            double cost = together.Cost(together.MyopicLevel) + orderingCost;
            if (cost < cheapest.AverageCost)
                cheapest = new(together.MyopicLevel, cost);
        }

        return cheapest;
    }

    private OrderCycle BatchCycle(double eoq, double covered)
    {
        // The average is about the hypotenuse of the newsvendor's cost and that of the economic order quantity.
        double myopic = Outlook.MyopicLevel;
        double batchCost = eoq * Math.Sqrt(Outlook.CostRatio / (1 + Outlook.CostRatio));
        double average = double.Hypot(Outlook.Cost(myopic), batchCost);

        // The position steps down by a review's demand, so S lies half of that below the upper end.
        double highest = Outlook.Arrival.Mean + average;
        double upperEnd = Search.Root(position => Outlook.Cost(position) - average, myopic, highest);
        return new(upperEnd - covered / 2, average);
    }

    /// <summary>A level to order up to, and what a period then costs on average, in holding costs.</summary>
    private readonly record struct OrderCycle(double Level, double AverageCost);
}
