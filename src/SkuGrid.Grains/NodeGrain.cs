using Orleans.Concurrency;
using Orleans.Runtime.Placement;

namespace SkuGrid.Grains;

/// <summary>The tunings and what-ifs that a node is running or has waiting.</summary>
internal sealed record NodeLoad(int Tunings, int WhatIfs);

/// <summary>A member of the cluster. <c>Load</c> is null where it is not active, or did not answer.</summary>
internal sealed record NodeReport(string Address, string Host, string Status, DateTime StartedAt, int Skus, NodeLoad? Load);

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
    public static async Task<NodeReport[]> ReportAsync(IGrainFactory grains)
    {
        IManagementGrain cluster = grains.GetGrain<IManagementGrain>(0);
        MembershipEntry[] members = [.. (await cluster.GetDetailedHosts()).Where(member => member.Status != SiloStatus.Dead).OrderBy(member => member.StartTime)];
        return await Task.WhenAll(members.Select(async member =>
        {
            var report = new NodeReport(member.SiloAddress.Endpoint.ToString(), member.HostName, member.Status.ToString(), member.StartTime, 0, null);
            try
            {
                RequestContext.Set(IPlacementDirector.PlacementHintKey, member.SiloAddress);
                NodeLoad? load = member.Status == SiloStatus.Active ? (await grains.GetGrain<INodeGrain>(member.SiloAddress.ToParsableString()).GetLoad()).Value : null;
                RequestContext.Remove(IPlacementDirector.PlacementHintKey);
                SimpleGrainStatistic[] counts = load is null ? [] : await cluster.GetSimpleGrainStatistics([member.SiloAddress]);
                return report with { Load = load, Skus = counts.Where(count => count.GrainType.Contains(nameof(SkuGrain), StringComparison.Ordinal)).Sum(count => count.ActivationCount) };
            }
            catch (Exception error) when (error is OrleansException or TimeoutException)
            {
                return report;
            }
        }));
    }

    public Task<Immutable<NodeLoad>> GetLoad() => Task.FromResult(new Immutable<NodeLoad>(threads.Load));
}
