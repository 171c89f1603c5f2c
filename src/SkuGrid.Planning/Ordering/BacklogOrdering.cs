using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Orders for a SKU whose unmet demand waits. The forecast reaches a year past the arrival, so that a fall in it is seen in time.</summary>
internal sealed class BacklogOrdering(Item item, PeriodCalendar calendar, bool ordering, Demand[] demand) : IOrdering
{
    public string Policy => item.PolicyName();

    public TuningKey? Key => null;

    public Decision Decide(double[] supply, int cover, OrderRules rules, Tuning? tuning)
    {
        int leadTime = supply.Length - 1;
        Demand Through(int period) => Forecasts.Total(demand.AsSpan(0, period + 1), item.Divisible);
        var outlook = BacklogOutlook.Covering(j => Through(leadTime + j), cover, demand.Length - leadTime, item.CostRatio());
        BalancingPolicy policy = Policies.ForBackorders(Policy) ?? throw new InvalidOperationException($"'{Policy}' is not a policy for backorders.");
        double position = supply.Sum(), level = ordering ? (item.PolicyParameter is { } parameter ? policy.With(parameter) : policy).OrderUpTo(outlook, position) : position;

        double covered = demand.Skip(leadTime).Take(cover).Sum(period => period.Mean), remaining = Forecasts.Remaining(demand[leadTime..], cover, calendar).Skip(cover).Sum(period => period.Mean);
        bool lasts = remaining >= 0.5 * covered / cover * (demand.Length - leadTime - cover);
        Outlook before = Outlook.Of(demand.AsSpan(0, leadTime));
        AllowedOrder order = new BacklogOrders(outlook, rules, !item.Divisible, lasts, before).WithOrderCost(item.Eoq(covered / cover), covered, remaining).For(level, position);
        return new(order, order.Need > 0 ? level : 0, position - before.TotalMean, Through(leadTime + cover - 1).Beyond(position + order.Quantity).Probability);
    }
}
