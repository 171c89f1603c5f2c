using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Orders for a SKU whose unmet demand is lost. The policy is set for the stationary item most like it, and then faces the real forecast.</summary>
internal sealed class LostSalesOrdering : IOrdering
{
    // Beyond these, continuous review's recursion is slow, and its demand is neither slow nor lumpy.
    private const double LargestPipeline = 20_000, LargestDispersion = 500;

    // Demand below a unit in so many periods is taken to have ended.
    private const double Longest = 1_000;

    [ThreadStatic]
    private static Projection? sharedProjection;

    private readonly Item item;
    private readonly Demand[] demand;
    private readonly Policy? settled;
    private readonly Lazy<Demand[]>? yearAhead;
    private readonly PeriodCalendar calendar;
    private readonly int period;
    private readonly double holdingFactor;

    /// <param name="input">The tick.</param>
    /// <param name="when">The order's arrival and cover.</param>
    /// <param name="fit">The SKU's demand.</param>
    /// <param name="demand">Its forecast, through the cover.</param>
    /// <param name="continuous">What continuous review knows beyond the fit.</param>
    public LostSalesOrdering(TickInput input, OrderCalendar when, DemandFit fit, Demand[] demand, ContinuousReview continuous)
    {
        (item, calendar, period, this.demand, holdingFactor, Policy) = (input.Item, input.Calendar, input.Period, demand, fit.HoldingFactor(input.Prior), input.Item.PolicyName());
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
        yearAhead = input.Forecasts.Length > 0 ? new(() => fit.Forecast(input, when.Horizon + Forecasts.LookAhead(input.Calendar))[when.LeadTime..]) : null;

        // The optimal policy's table is for steady demand, and cannot follow a promotion.
        Outlook covered = Outlook.Of(demand.AsSpan(when.LeadTime));
        bool steady = Math.Abs(covered.TotalMean - when.Cover * mean) <= Math.Max(0.25 * when.Cover * mean, covered.TotalSd);
        PolicyFamily? family = PolicyFamily.Named(Policy) is var named && named == PolicyFamily.Optimal && !steady ? PolicyFamily.Fp3 : named;
        if (item.PolicyParameter is null && family is { WeighsOrderCost: true } && steady && system.NeverPays)
            return;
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

    public Decision Decide(double[] supply, int cover, OrderRules rules, Tuning? tuning)
    {
        int leadTime = supply.Length - 1;
        Demand[] horizon = demand.Length == supply.Length ? demand : [.. demand.AsSpan(0, leadTime), Forecasts.Total(demand.AsSpan(leadTime, cover), item.Divisible)];
        Projection projection = sharedProjection ??= new();
        projection.Project(horizon.All(each => each.IsWhole) ? [.. supply.Select(quantity => Math.Floor(quantity + 1e-9))] : supply, horizon);

        double eoq = item.Eoq(projection.Outlook.TotalMean / (leadTime + cover));
        bool whole = projection.IsWhole && Key?.Family != PolicyFamily.ConstantOrder;
        Policy? policy = Key is { } key && tuning is not null ? key.Apply(tuning, item.CostRatio() / holdingFactor, new(projection.Outlook, whole, eoq)) : settled;

        AllowedOrder order = policy is null ? default : Allowed(Need(policy, projection, cover), policy, projection, cover, rules);
        PolicyParameters aim = policy is null ? new() : PolicyParameters.Of(policy);
        return new(order, aim.Target ?? aim.Level ?? aim.Quantity ?? 0, projection.ExpectedStock, 1 - projection.NonStockout(order.Quantity));
    }

    private double Need(Policy policy, Projection projection, int cover)
    {
        // Whole orders follow a rate by carrying its fraction from review to review. Orders that a closure has held back to the same day count as one.
        if (policy is ConstantOrderPolicy { Quantity: var rate })
            return Math.Max(0, (item.Divisible ? rate : Math.Floor(rate + (period / cover * 0.6180339887498949 % 1))) - projection.Supply[^1]);

        // A level that was set for the whole cover says nothing of what a part of it needs.
        double need = policy.Order(projection);
        if (projection.Supply.Length - 1 + cover < demand.Length && Key?.Family is not TunedFamily)
            return Math.Min(need, projection.OrderForNonStockout(item.CostRatio() / (1 + item.CostRatio())));

        // A shared tuning can lie just on the wrong side of a very slow mover's first unit, and no stock fills nothing.
        bool unstocked = item is { GoalKind: GoalKind.FillRate, Divisible: false } && Key is not null && projection.Position == 0 && projection.Outlook.ArrivalMean * Longest > cover;
        return unstocked ? Math.Max(1, need) : need;
    }

    // Levels, batches and rules take demand to go on as it is. Where the retailer's forecast ends it, they must not buy what will never sell.
    private AllowedOrder Allowed(double need, Policy policy, Projection projection, int cover, OrderRules rules)
    {
        if (need > 0 && yearAhead is not null && Forecasts.Remaining(yearAhead.Value, cover, calendar) is var remaining && Outlook.Of(remaining).TotalMean < projection.ExpectedStock + need)
            need = Math.Min(need, LastOrder(projection, remaining));
        AllowedOrder order = rules.Apply(need, policy, projection, item.GoalKind == GoalKind.LostSaleCost ? item.CostRatio() / cover : null);
        if (order.Quantity <= need || order.Quantity > rules.Smallest || yearAhead is null || item.GoalKind != GoalKind.LostSaleCost)
            return order;

        double ahead = projection.ExpectedStock, left = order.Quantity, held = 0;
        foreach (Demand coming in yearAhead.Value)
            (left, ahead, held) = Math.Max(0, left - Math.Max(0, coming.Mean - ahead)) is var rest ? (rest, Math.Max(0, ahead - coming.Mean), held + rest) : default;
        return left > 0 && held > item.CostRatio() * (order.Quantity - left) ? order with { Quantity = 0 } : order;
    }

    /// <summary>The newsvendor's order for all the demand that is left.</summary>
    private double LastOrder(Projection projection, Demand[] remaining)
    {
        var last = new Projection();
        last.Project(projection.Supply, [.. demand.AsSpan(0, projection.Supply.Length - 1), Forecasts.Total(remaining, item.Divisible)]);
        return last.OrderForNonStockout(item.CostRatio() / (1 + item.CostRatio()));
    }
}
