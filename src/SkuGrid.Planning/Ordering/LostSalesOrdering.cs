using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Orders for a SKU whose unmet demand is lost. The policy is set for the stationary item most like it, and then faces the real forecast.</summary>
internal sealed class LostSalesOrdering : IOrdering
{
    // Beyond these, continuous review's recursion is slow, and its demand is neither slow nor lumpy.
    private const double LargestPipeline = 20_000, LargestDispersion = 500;

    [ThreadStatic]
    private static Projection? sharedProjection;

    private readonly Item item;
    private readonly Demand[] demand;
    private readonly Policy? settled;
    private readonly int period;
    private readonly double holdingFactor;

    /// <param name="input">The tick.</param>
    /// <param name="when">The order's arrival and cover.</param>
    /// <param name="fit">The SKU's demand.</param>
    /// <param name="demand">Its forecast, through the cover.</param>
    /// <param name="continuous">What continuous review knows beyond the fit.</param>
    public LostSalesOrdering(TickInput input, OrderCalendar when, DemandFit fit, Demand[] demand, ContinuousReview continuous)
    {
        (item, period, this.demand, holdingFactor, Policy) = (input.Item, input.Period, demand, fit.HoldingFactor(input.Prior), input.Item.PolicyName());
        Outlook outlook = Outlook.Of(demand);
        double mean = outlook.TotalMean / demand.Length, variance = outlook.TotalSd * outlook.TotalSd / demand.Length;
        if (!item.Active || when.Pause != Pause.None || mean < 1e-9)
            return;

        var goal = new Goal(item.GoalKind, item.GoalKind == GoalKind.LostSaleCost ? item.CostRatio() : item.GoalValue);
        var system = new LostSalesSystem(Demand.Fit(mean, variance, !item.Divisible), when.LeadTime, 1, goal)
        {
            ReviewPeriod = when.Cover,
            OrderCost = (item.OrderCost ?? 0) / item.HoldingCost,
            Rules = item.Rules(),
        };
        PolicyFamily? family = PolicyFamily.Named(Policy);
        if (item.PolicyParameter is { } parameter)
            settled = (family ?? PolicyFamily.BaseStock).WithParameter(parameter);
        else if (family is FormulaFamily)
            settled = family.Best(system, CancellationToken.None);
        else if (family is null && outlook.TotalMean <= LargestPipeline && variance <= LargestDispersion * mean)
            settled = new BaseStockPolicy(continuous.Level(item, system));
        else
            Policy = (Key = (family is null ? null : TuningKey.For(family, system)) ?? TuningKey.For(PolicyFamily.Fp3, system))?.Policy ?? Policy;
    }

    public string Policy { get; }

    public TuningKey? Key { get; }

    public Decision Decide(double[] supply, int cover, Tuning? tuning)
    {
        int leadTime = supply.Length - 1;
        Demand[] horizon = demand.Length == supply.Length ? demand : [.. demand.AsSpan(0, leadTime), Forecasts.Total(demand.AsSpan(leadTime, cover), item.Divisible)];
        Projection projection = sharedProjection ??= new();
        projection.Project(horizon.All(each => each.IsWhole) ? [.. supply.Select(quantity => Math.Floor(quantity + 1e-9))] : supply, horizon);

        double eoq = Math.Sqrt(2 * (item.OrderCost ?? 0) / item.HoldingCost * projection.Outlook.TotalMean / (leadTime + cover));
        bool whole = projection.IsWhole && Key?.Family != PolicyFamily.ConstantOrder;
        Policy? policy = Key is { } key && tuning is not null ? key.Apply(tuning, item.CostRatio() / holdingFactor, new(projection.Outlook, whole, eoq)) : settled;

        // Whole orders follow a rate that is not whole by carrying its fraction from review to review.
        double need = policy is ConstantOrderPolicy { Quantity: var rate } && !item.Divisible
            ? Math.Floor(rate + (period / cover * 0.6180339887498949 % 1))
            : policy?.Order(projection) ?? 0;
        AllowedOrder order = policy is null ? default : item.Rules().Apply(need, policy, projection, item.CostRatio() / (item.GoalKind == GoalKind.LostSaleCost ? cover : 1));
        PolicyParameters aim = policy is null ? new() : PolicyParameters.Of(policy);
        return new(order, aim.Target ?? aim.Level ?? aim.Quantity ?? 0, projection.ExpectedStock, 1 - projection.NonStockout(order.Quantity));
    }
}
