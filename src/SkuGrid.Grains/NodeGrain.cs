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

    /// <summary>Whether the store has been answering it for some time.</summary>
    [Alias("has-store")]
    [ResponseTimeout("00:00:03")]
    Task<bool> HasStore();
}

[GrainType("node")]
internal sealed class NodeGrain(SimulationThreads threads, StoreWatch store) : Grain, INodeGrain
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

    /// <summary>False also where the node does not answer.</summary>
    public static async Task<bool> HasStoreAsync(SiloAddress node, IGrainFactory grains)
    {
        try
        {
            return await AskAsync(node, grains, grain => grain.HasStore());
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            return false;
        }
    }

    public Task<bool> HasStore() => Task.FromResult(store.IsSteady);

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
            Immutable<NodeLoad> load = await AskAsync(member.SiloAddress, grains, grain => grain.GetLoad());
            int skus = await CountSkuGrainsAsync(member.SiloAddress, cluster);
            return unanswered with { Load = load.Value, Skus = skus };
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            return unanswered;
        }
    }

    private static async Task<T> AskAsync<T>(SiloAddress node, IGrainFactory grains, Func<INodeGrain, Task<T>> ask)
    {
        // The hint places the grain on the node that it answers for, and lasts as long as this method.
        RequestContext.Set(IPlacementDirector.PlacementHintKey, node);
        return await ask(grains.GetGrain<INodeGrain>(node.ToParsableString()));
    }

    private static async Task<int> CountSkuGrainsAsync(SiloAddress node, IManagementGrain cluster)
    {
        SimpleGrainStatistic[] counts = await cluster.GetSimpleGrainStatistics([node]);
        return counts
            .Where(count => count.GrainType.Contains(nameof(SkuGrain), StringComparison.Ordinal))
            .Sum(count => count.ActivationCount);
    }
}
