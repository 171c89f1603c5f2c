using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Lanes;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>
/// Tunes FP3 and PIL for mixed Erlang demand in under a millisecond, where one path at a time takes seconds.
/// </summary>
internal static class LaneTuner
{
    private const int StepsPerLane = 200;
    private const double Tolerance = 0.012;

    public static bool Suits(LostSalesSystem system)
    {
        if (system.Demand is not MixedErlangDemand demand || system.LeadTime == 0 || !system.OrdersFreely)
            return false;

        bool hasModerateCost = system.HasLostSaleCost && system.CostRatio is >= 0.5 and <= 1000;
        return hasModerateCost && (system.LeadTime + 1) * demand.MostPhases <= PhaseLanes.MostPhases;
    }

    public static Policy Tune(LostSalesSystem system, TunedFamily family, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var simulation = new LaneSimulation(system, StepsPerLane, seed: 1);
        var scale = Scale.Of(system);
        Interval range = family.Range(system.CostRatio);
        return MemberAt(family.Cheapest(CostAt, system.Demand, scale.Outlook, range, Tolerance));

        Policy MemberAt(double safety) => family.Member(new Factors(safety), scale);
        double CostAt(double safety) => simulation.Cost(MemberAt(safety));
    }
}
