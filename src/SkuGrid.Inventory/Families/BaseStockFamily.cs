using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.FillRates;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>The safety factor counts standard deviations of demand through the arrival period.</summary>
internal sealed class BaseStockFamily() : TunedFamily("base-stock")
{
    public override bool TunesByReviews => true;

    public override Policy WithParameter(double parameter) => new BaseStockPolicy(Require.NotNegative(parameter));

    public override Policy Member(Factors factors, Scale scale) => new BaseStockPolicy(scale.Level(factors.Safety));

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        if (system.Goal.Kind != GoalKind.FillRate || !system.Demand.IsWhole || system.HasRules)
            return base.Best(system, cancellation);

        Policy? exact = ExactSearch.BaseStock(system, cancellation);
        return exact ?? new BaseStockPolicy(new FillRateLevels(system).MeanValue(roundUp: true));
    }
}
