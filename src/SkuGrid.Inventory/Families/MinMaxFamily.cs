using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.FillRates;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>
/// The safety factor sets the position below which it orders, as for base-stock. The second factor is the batch.
/// </summary>
internal sealed class MinMaxFamily() : TunedFamily("min-max")
{
    public override bool ScoresByProjection => false;

    public override bool TunesByReviews => true;

    internal override bool WeighsOrderCost => true;

    public override Policy Member(Factors factors, Scale scale)
    {
        double trigger = scale.Level(factors.Safety);
        double reorderPoint = scale.Whole ? trigger - 1 : trigger;
        double batch = scale.Units(factors.Second * scale.Eoq);
        return new MinMaxPolicy(reorderPoint, trigger + batch);
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        if (!system.Demand.IsWhole || system.HasRules)
            return base.Best(system, cancellation);
        return ExactSearch.MinMax(system, cancellation)
            ?? ByMeanValue(system, cancellation)
            ?? base.Best(system, cancellation);
    }

    /// <summary>S5; null unless the goal is a fill rate, and where the approximation falls short of it.</summary>
    private static MinMaxPolicy? ByMeanValue(LostSalesSystem system, CancellationToken cancellation)
    {
        if (system.Goal.Kind != GoalKind.FillRate)
            return null;

        MinMaxPolicy policy = new FillRateMinMax(system).MeanValue();
        return system.IsMetBy(Evaluator.Evaluate(system, policy, cancellation)) ? policy : null;
    }
}
