namespace SkuGrid.Inventory;

/// <summary>Tunes FP3 and PIL for mixed Erlang demand in under a millisecond, where one path at a time takes seconds.</summary>
internal static class LaneTuner
{
    public static bool Suits(LostSalesSystem system) =>
        system is { Demand: MixedErlangDemand demand, Goal.Kind: GoalKind.LostSaleCost, LeadTime: > 0, ReviewPeriod: 1, OrderCost: 0, CostRatio: >= 0.5 and <= 1000 }
        && system.Rules == default && (system.LeadTime + 1) * demand.MostPhases <= PhaseLanes.MostPhases;

    public static Policy Tune(LostSalesSystem system, TunedFamily family, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var simulation = new LaneSimulation(system, steps: 200, seed: 1);
        var scale = new Scale(Outlook.Of(system.Horizon()), Whole: false, 0);
        return family.Member(new(family.Cheapest(safety => simulation.Cost(family.Member(new(safety), scale)), system.Demand, scale.Outlook, family.Range(system.CostRatio), 0.012)), scale);
    }
}
