using MathNet.Numerics;

namespace SkuGrid.Inventory;

/// <summary>A family that orders by the projected stock, seen exactly or through a given recursion.</summary>
internal abstract class ProjectionFamily(string name, Recursion? recursion) : TunedFamily(name)
{
    internal override bool WeighsOrderCost => true;

    public sealed override Policy WithParameter(double parameter) => recursion is { } forced ? new ApproximatePolicy(Plain(parameter), forced) : Plain(parameter);

    public sealed override Policy Member(Factors factors, Scale scale)
    {
        Policy trigger = WithParameter(Parameter(factors.Safety, scale.Outlook));
        return scale.Units(factors.Second * scale.Eoq) is > 0 and var batch ? new BatchedPolicy(trigger, batch) : trigger;
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation) =>
        WeighsOrderCost && system.NeverPays ? new ConstantOrderPolicy(0)
        : (this == Fp3 || this == Pil) && LaneTuner.Suits(system) ? LaneTuner.Tune(system, this, cancellation)
        : base.Best(system, cancellation);

    protected abstract Policy Plain(double parameter);

    protected abstract double Parameter(double safety, Outlook outlook);
}

/// <summary>The safety factor is the target's log-odds.</summary>
internal class Fp3Family(string name, Recursion? recursion = null) : ProjectionFamily(name, recursion)
{
    internal override Aim Aim => Aim.NonStockout;

    public override double Newsvendor(double costRatio) => Math.Log(costRatio);

    // From the constant-order limit of long lead times (de Kok and Meijer, 16) to the newsvendor of none.
    public override (double Low, double High) Range(double costRatio) =>
        (SpecialFunctions.Logit(1 - Math.Sqrt(1 / (2 * costRatio + 1))) - 0.6, Newsvendor(costRatio) + 0.3);

    protected override Policy Plain(double parameter) => new Fp3Policy(Require.Probability(parameter));

    protected override double Parameter(double safety, Outlook outlook) => SpecialFunctions.Logistic(Math.Clamp(safety, -20, 20));
}

/// <summary>The target is the non-stockout probability of the best base-stock or constant order, whichever is cheaper (de Kok and Meijer, 6.1).</summary>
internal sealed class HeuristicFp3Family() : Fp3Family("fp3-heuristic")
{
    internal override GoalKind? Needs => GoalKind.LostSaleCost;

    internal override bool WeighsOrderCost => false;

    public override Factors Tune(IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation)
    {
        Performance[] cheaper = ((TunedFamily[])[(TunedFamily)BaseStock, (TunedFamily)ConstantOrder])
            .Select(family => (family, factors: family.Tune(simulations, rounds, cancellation)))
            .Select(best => simulations.Select(simulation => simulation.Run(best.family.Member(best.factors, simulation.Scale), Scoring.Unbiased, cancellation)).ToArray())
            .OrderBy(runs => runs.Sum(run => run.Cost)).First();
        return new(SpecialFunctions.Logit(Math.Clamp(cheaper.Average(run => run.NonStockout), 1e-8, 1 - 1e-8)));
    }
}

/// <summary>The safety factor counts standard deviations of demand through the arrival period.</summary>
internal sealed class PilFamily(string name, Recursion? recursion = null) : ProjectionFamily(name, recursion)
{
    internal override Aim Aim => Aim.ProjectedStock;

    // Where a lost sale costs little, the best level is a small part of a standard deviation above the one that orders
    // nothing. So the search runs on a scale that is logarithmic there and linear further up.
    public override double Cheapest(Func<double, double> cost, Demand demand, Outlook outlook, (double Low, double High) range, double tolerance)
    {
        double floor = (((demand as MixedErlangDemand)?.Shift ?? 0) - outlook.ArrivalMean) / Math.Max(outlook.TotalSd, 1e-9), above = Math.Max((range.Low + range.High) / 2 - floor, 0.05);
        double Safety(double x) => floor + Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));
        return Safety(Search.MinimumOfConvex(x => cost(Safety(x)), above + Math.Log(1 - Math.Exp(-above)), (range.High - range.Low) / 6, tolerance));
    }

    protected override Policy Plain(double parameter) => new PilPolicy(Require.NotNegative(parameter));

    protected override double Parameter(double safety, Outlook outlook) => Math.Max(0, outlook.ArrivalMean + safety * outlook.TotalSd);
}
