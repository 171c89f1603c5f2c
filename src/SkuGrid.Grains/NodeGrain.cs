using Orleans.Concurrency;
using Orleans.Runtime.Placement;

namespace SkuGrid.Grains;

/// <summary>The tunings and what-ifs that a node is running or has waiting.</summary>
internal sealed record NodeLoad(int Tunings, int WhatIfs);

/// <summary>A member of the cluster. <c>Load</c> is null where it is not active, or did not answer.</summary>
internal sealed record NodeReport(
    string Address,
    string Host,
    string Status,
    DateTime StartedAt,
    int Skus,
    NodeLoad? Load
);

/// <summary>Answers for the node whose address is its key.</summary>
[Alias("node")]
internal interface INodeGrain : IGrainWithStringKey
{
    [Alias("load")]
    [ResponseTimeout("00:00:03")]
    Task<Immutable<NodeLoad>> GetLoad();
}

[GrainType("node")]
internal sealed class NodeGrain(SimulationThreads threads) : Grain, INodeGrain
{
    /// <summary>Asks all members that are not dead at once. The oldest comes first.</summary>
    public static async Task<NodeReport[]> ReportAsync(IGrainFactory grains)
    {
        IManagementGrain cluster = grains.GetGrain<IManagementGrain>(0);
        MembershipEntry[] members = await cluster.GetDetailedHosts();
        IEnumerable<MembershipEntry> living = members
            .Where(member => member.Status != SiloStatus.Dead)
            .OrderBy(member => member.StartTime);
        return await Task.WhenAll(living.Select(member => ReportOnAsync(member, grains, cluster)));
    }

    public Task<Immutable<NodeLoad>> GetLoad() => Task.FromResult(new Immutable<NodeLoad>(threads.Load));

    private static async Task<NodeReport> ReportOnAsync(
        MembershipEntry member,
        IGrainFactory grains,
        IManagementGrain cluster
    )
    {
        var unanswered = new NodeReport(
            Address: member.SiloAddress.Endpoint.ToString(),
            Host: member.HostName,
            Status: member.Status.ToString(),
            StartedAt: member.StartTime,
            Skus: 0,
            Load: null
        );
        if (member.Status != SiloStatus.Active)
            return unanswered;

        try
        {
            NodeLoad load = await LoadOfAsync(member.SiloAddress, grains);
            int skus = await CountSkuGrainsAsync(member.SiloAddress, cluster);
            return unanswered with { Load = load, Skus = skus };
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            return unanswered;
        }
    }

    private static async Task<NodeLoad> LoadOfAsync(SiloAddress node, IGrainFactory grains)
    {
        // The hint places the grain on the node that it answers for.
        RequestContext.Set(IPlacementDirector.PlacementHintKey, node);
        Immutable<NodeLoad> load = await grains.GetGrain<INodeGrain>(node.ToParsableString()).GetLoad();
        RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        return load.Value;
    }

    private static async Task<int> CountSkuGrainsAsync(SiloAddress node, IManagementGrain cluster)
    {
        SimpleGrainStatistic[] counts = await cluster.GetSimpleGrainStatistics([node]);
        return counts
            .Where(count => count.GrainType.Contains(nameof(SkuGrain), StringComparison.Ordinal))
            .Sum(count => count.ActivationCount);
    }
}
