using SkuGrid.Inventory;
using SkuGrid.Inventory.Backorders;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Inventory.Projections;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Proposing;

/// <summary>
/// Orders for a SKU whose unmet demand waits. The forecast reaches a year past the arrival, so that a fall in it is
/// seen in time.
/// </summary>
internal sealed class BacklogOrdering(ProposeInput input) : IOrdering
{
    // Demand lasts if the rest of the forecast keeps at least this share of the rate in the cover.
    private const double LastingShare = 0.5;

    private readonly Demand[] fromArrival = input.Forecast.Periods[input.Timing.LeadTime..];

    private Item Item => input.Now.Item;

    public Decision Decide(double[] supply, int cover, OrderRules rules)
    {
        double position = supply.Sum();
        var outlook = BacklogOutlook.Covering(DemandThrough, cover, fromArrival.Length, Item.CostRatio());
        double level = input.Timing.LetsOrder(Item) ? Policy().OrderUpTo(outlook, position) : position;

        var untilArrival = Outlook.Of(input.Forecast.Periods.AsSpan(0, input.Timing.LeadTime));
        AllowedOrder order = Orders(outlook, rules, untilArrival, cover).For(level, position);

        double target = order.Need > 0 ? level : 0;
        double stockoutChance = DemandThrough(cover - 1).Beyond(position + order.Quantity).Probability;
        return new(order, target, position - untilArrival.TotalMean, stockoutChance);
    }

    private BalancingPolicy Policy()
    {
        NamedPolicy named = Item.PolicyOrDefault();
        BalancingPolicy policy = named.ForBackorders
            ?? throw new InvalidOperationException($"'{named}' is not a policy for backorders.");
        return Item.PolicyParameter is { } parameter ? policy.With(parameter) : policy;
    }

    /// <summary>All demand from now through so many periods after the arrival.</summary>
    private Demand DemandThrough(int afterArrival)
    {
        int periods = input.Timing.LeadTime + afterArrival + 1;
        Demand total = ComingDemand.Total(input.Forecast.Periods.AsSpan(0, periods), Item.Divisible);
        if (input.LeadTimes is not { } leadTimes)
            return total;

        double perPeriod = total.Mean / periods;
        double stretch = Math.Max(0, periods + input.MeanDelay) / periods;
        double ofLateness = perPeriod * perPeriod * leadTimes.Variance;
        return Demand.Fit(stretch * total.Mean, stretch * total.Variance + ofLateness, !Item.Divisible);
    }

    private BacklogOrders Orders(BacklogOutlook outlook, OrderRules rules, Outlook untilArrival, int cover)
    {
        Demand[] remaining = ComingDemand.Remaining(fromArrival, cover, input.Now.Calendar);
        double inCover = ComingDemand.TotalMean(fromArrival.AsSpan(0, cover));
        double afterCover = ComingDemand.TotalMean(remaining.AsSpan(cover));
        bool lasts = afterCover >= LastingShare * inCover / cover * (fromArrival.Length - cover);

        var orders = new BacklogOrders(outlook, rules, !Item.Divisible, lasts, untilArrival);
        return orders.WithOrderCost(Item.Eoq(inCover / cover), inCover, afterCover);
    }
}
