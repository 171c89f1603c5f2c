using MathNet.Numerics;

namespace SkuGrid.Inventory;

/// <summary>The safety factor counts standard deviations of demand through the arrival period, as in the other families of this file.</summary>
internal sealed class BaseStockFamily() : TunedFamily("base-stock")
{
    public override Policy WithParameter(double parameter) => new BaseStockPolicy(Require.NotNegative(parameter));

    public override Policy Member(Factors factors, Scale scale) => new BaseStockPolicy(scale.Level(factors.Safety));

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation) =>
        system is { Goal.Kind: GoalKind.FillRate, Demand.IsWhole: true } && system.Rules == default
            ? ExactSearch.BaseStock(system, cancellation) ?? new BaseStockPolicy(new FillRateLevels(system).MeanValue(roundUp: true))
            : base.Best(system, cancellation);
}

internal sealed class MinMaxFamily() : TunedFamily("min-max")
{
    public override bool ScoresByProjection => false;

    internal override bool WeighsOrderCost => true;

    public override Policy Member(Factors factors, Scale scale)
    {
        double trigger = scale.Level(factors.Safety);
        return new MinMaxPolicy(scale.Whole ? trigger - 1 : trigger, trigger + scale.Units(factors.Second * scale.Eoq));
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation) =>
        !system.Demand.IsWhole || system.Rules != default ? base.Best(system, cancellation)
        : ExactSearch.MinMax(system, cancellation) ?? MeanValue(system, cancellation) ?? base.Best(system, cancellation);

    // The approximation can fall short of the target.
    private static MinMaxPolicy? MeanValue(LostSalesSystem system, CancellationToken cancellation) =>
        system.Goal.Kind == GoalKind.FillRate && new FillRateMinMax(system).MeanValue() is var policy && system.IsMetBy(Solver.Evaluate(system, policy, cancellation)) ? policy : null;
}

/// <summary>The second factor counts the cap's standard deviations above mean demand.</summary>
internal sealed class CappedBaseStockFamily() : TunedFamily("capped-base-stock")
{
    public override bool ScoresByProjection => false;

    // Cost is not convex, so caps are tried across the whole range, up to one that never binds.
    public override double[] Seconds(LostSalesSystem system) => [-0.6, -0.3, 0, 0.2, 0.45, 0.8, 1.3, 2.2, 50];

    public override Policy Member(Factors factors, Scale scale) => new CappedBaseStockPolicy(
        scale.Level(factors.Safety),
        Math.Max(scale.Whole ? 1 : 0, scale.Units(scale.Outlook.ArrivalMean + factors.Second * scale.Outlook.ArrivalSd)));

    // Base-stock and constant order are members too. They are judged as the result will be, so it cannot end worse.
    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        double level = ((BaseStockPolicy)BaseStock.Best(system, cancellation)).Level, quantity = ((ConstantOrderPolicy)ConstantOrder.Best(system, cancellation)).Quantity;
        Outlook outlook = system.ProjectEmpty().Outlook;
        Policy[] members = [base.Best(system, cancellation), new CappedBaseStockPolicy(level, level), new CappedBaseStockPolicy(Math.Ceiling(outlook.TotalMean + 10_000 * outlook.TotalSd), quantity)];
        return members.Select((policy, i) => (policy, i, run: Solver.Evaluate(system, policy, cancellation)))
            .Where(each => each.i < 2 || system.IsMetBy(each.run)).OrderBy(each => each.run.Cost).First().policy;
    }
}

/// <summary>The safety factor is the log-odds of the order's share of mean demand.</summary>
internal sealed class ConstantOrderFamily() : TunedFamily("constant-order")
{
    public override bool ScoresByProjection => false;

    internal override Aim Aim => Aim.Quantity;

    /// <summary>The best order and its cost for shifted exponential demand, where the shelf is an M/D/1 queue (de Kok and Meijer, 14 and 15).</summary>
    public static (double Quantity, Performance Performance)? ClosedForm(LostSalesSystem system, double? quantity = null)
    {
        if (system is not { Demand: MixedErlangDemand { MostPhases: 1 } demand, ReviewPeriod: 1 } || system.Rules != default)
            return null;
        double mean = demand.Mean, sd = 1 / demand.Rate, order = quantity ?? system.Goal.Kind switch
        {
            GoalKind.FillRate => system.Goal.Value * mean,
            GoalKind.NonStockout => mean - sd * (1 - system.Goal.Value),
            _ => mean - sd * Math.Sqrt(1 / (2 * system.CostRatio + 1)),
        };
        if (order >= mean)
            return null;
        double above = Math.Max(0, order - demand.Shift), stock = above * above / (2 * (mean - order));
        return (order, new(system.Cost(stock, mean - order, order > 0 ? 1 : 0), 0, order / mean, above / sd, stock, 0) { IsExact = true });
    }

    public override Policy WithParameter(double parameter) => new ConstantOrderPolicy(Require.NotNegative(parameter));

    public override double Newsvendor(double costRatio) => 0.5 * Math.Log(2 * costRatio + 1);

    public override (double Low, double High) Range(double costRatio) => (Newsvendor(costRatio) - 1.5, Newsvendor(costRatio) + 1.5);

    public override Policy Member(Factors factors, Scale scale)
    {
        double mean = scale.Outlook.ArrivalMean, order = scale.Units(mean * SpecialFunctions.Logistic(factors.Safety));
        return new ConstantOrderPolicy(scale.Whole && scale.Outlook.ArrivalSd > 0 ? Math.Min(order, Math.Max(0, Math.Ceiling(mean - 1e-6) - 1)) : order);
    }

    // All that is ordered is sold in the end.
    public override Factors Tune(IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation) =>
        simulations[0].System is { Goal: { Kind: GoalKind.FillRate } goal, Demand.IsWhole: false } system && system.Rules == default
            ? new(SpecialFunctions.Logit(goal.Value))
            : base.Tune(simulations, rounds, cancellation);

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation) =>
        ClosedForm(system) is { } best ? new ConstantOrderPolicy(best.Quantity) : base.Best(system, cancellation);
}
