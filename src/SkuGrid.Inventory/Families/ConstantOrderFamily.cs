using MathNet.Numerics;
using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>The safety factor is the log-odds of the order's share of mean demand.</summary>
internal sealed class ConstantOrderFamily() : TunedFamily("constant-order")
{
    public override bool ScoresByProjection => false;

    internal override Aim Aim => Aim.Quantity;

    public override Policy WithParameter(double parameter) => new ConstantOrderPolicy(Require.NotNegative(parameter));

    public override double Newsvendor(double costRatio) => 0.5 * Math.Log(2 * costRatio + 1);

    public override Interval Range(double costRatio) => new(Newsvendor(costRatio) - 1.5, Newsvendor(costRatio) + 1.5);

    public override Policy Member(Factors factors, Scale scale)
    {
        double mean = scale.Outlook.ArrivalMean;
        double order = scale.Units(mean * SpecialFunctions.Logistic(factors.Safety));

        // Rounding must not lift the order to mean demand, from where stock grows without end.
        if (scale.Whole && scale.Outlook.ArrivalSd > 0)
        {
            double largestBelowMean = Math.Max(0, Math.Ceiling(mean - 1e-6) - 1);
            order = Math.Min(order, largestBelowMean);
        }

        return new ConstantOrderPolicy(order);
    }

    public override Factors Tune(IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation)
    {
        // All that is ordered is sold in the end, so the order's share of demand is the fill rate.
        LostSalesSystem system = simulations[0].System;
        if (system.Goal.Kind == GoalKind.FillRate && !system.Demand.IsWhole && !system.HasRules)
            return new(SpecialFunctions.Logit(system.Goal.Value));
        return base.Tune(simulations, rounds, cancellation);
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation) =>
        ConstantOrderQueue.Of(system)?.Best() ?? base.Best(system, cancellation);
}
