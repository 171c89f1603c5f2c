using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Orders for a SKU whose unmet demand waits. The forecast reaches a year past the arrival, so that a fall in it is seen in time.</summary>
internal sealed class BacklogOrdering(Item item, bool ordering, Demand[] demand) : IOrdering
{
    public string Policy => item.PolicyName();

    public TuningKey? Key => null;

    public static int LookAhead(PeriodCalendar calendar) => (int)Math.Max(24, 365 / calendar.Days());

    public Decision Decide(double[] supply, int cover, Tuning? tuning)
    {
        int leadTime = supply.Length - 1;
        Demand Through(int period) => Forecasts.Total(demand.AsSpan(0, period + 1), item.Divisible);

        // The periods that one order covers are one stage, whose cost is the mean of theirs.
        var outlook = new BacklogOutlook(
            stage => cover == 1 ? Through(leadTime + stage) : new EvenMixture([.. Enumerable.Range(leadTime + stage * cover, cover).Select(Through)]),
            (demand.Length - leadTime) / cover,
            item.CostRatio());
        BalancingPolicy policy = Policies.ForBackorders(Policy) ?? throw new InvalidOperationException($"'{Policy}' is not a policy for backorders.");
        double position = supply.Sum(), level = ordering ? (item.PolicyParameter is { } parameter ? policy.With(parameter) : policy).OrderUpTo(outlook, position) : position;

        // An order cost adds a batch, split around the level as in the economic order quantity with backorders.
        double covered = demand.Skip(leadTime).Take(cover).Sum(period => period.Mean), remaining = demand.Skip(leadTime + cover).Sum(period => period.Mean);
        double batch = Math.Clamp(Math.Sqrt(2 * (item.OrderCost ?? 0) / item.HoldingCost * covered / cover) - covered / 2, 0, remaining), early = batch / (1 + item.CostRatio());
        double need = Units(level - position - early) > 0 ? Units(level - position - early + batch) : 0;

        Outlook before = leadTime == 0 ? default : Outlook.Of(demand.AsSpan(0, leadTime));
        double room = item.MaxStock - position + Math.Max(0, before.TotalMean - 2 * before.TotalSd) ?? double.PositiveInfinity;
        double Cost(double order) => outlook.Arrival.Left(position + order) + outlook.Backlog(position + order);
        AllowedOrder allowed = item.Rules().Apply(need, item.Divisible ? room : Math.Floor(room + 1e-9), (low, high) => batch > 0 ? low == 0 || high - need <= need - low : Cost(high) < Cost(low));
        return new(allowed, need > 0 ? level : 0, position - before.TotalMean, Through(leadTime + cover - 1).Beyond(position + allowed.Quantity).Probability);
    }

    private double Units(double quantity) => item.Divisible ? quantity : Math.Floor(quantity + 0.5);
}
