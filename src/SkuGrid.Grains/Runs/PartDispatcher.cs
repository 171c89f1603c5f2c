using Orleans.Runtime.Placement;

namespace SkuGrid.Grains;

/// <summary>A part's work failed, here or on another node.</summary>
internal sealed class PartFaultException(PartFault fault) : Exception(fault.Cause)
{
    public PartFault Fault => fault;
}

/// <summary>Has some work done for every part of a run, on all active nodes.</summary>
internal sealed class PartDispatcher(IGrainFactory grains, IClusterMembershipService membership, TimeProvider time)
{
    // After a fault a node is given nothing for this long, so that another may take its part.
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(1);

    // New nodes and rested ones are noticed within this time.
    private static readonly TimeSpan LookAgain = TimeSpan.FromMilliseconds(250);

    /// <summary>In the order of their addresses, which a node that is started again keeps.</summary>
    public SiloAddress[] ActiveNodes() =>
        [
            .. membership
                .CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
                .Select(member => member.SiloAddress)
                .OrderBy(node => node.Endpoint.ToString(), StringComparer.Ordinal),
        ];

    /// <summary>Ends when the work has succeeded for every part. Where it fails it is done again, on any node.</summary>
    /// <param name="parts">What to call the grain of each part.</param>
    /// <param name="work">Is given a part's number and its grain.</param>
    /// <param name="goesOnAfter">Told of each fault. False gives the remaining parts up.</param>
    /// <param name="cancellation">Stops the dealing.</param>
    /// <returns>False if it was given up.</returns>
    public async Task<bool> ForEachAsync<TGrain>(
        IReadOnlyList<string> parts,
        Func<int, TGrain, Task> work,
        Func<Exception, Task<bool>> goesOnAfter,
        CancellationToken cancellation
    )
        where TGrain : IGrainWithStringKey
    {
        var queue = new PartQueue<SiloAddress>(parts.Count);
        Dictionary<Task, (int Part, SiloAddress Node)> running = [];
        Dictionary<SiloAddress, long> failedAt = [];
        bool IsResting(SiloAddress node) => failedAt.TryGetValue(node, out long at) && time.GetElapsedTime(at) < Rest;

        while (!queue.IsEmpty)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int part, SiloAddress node) in queue.Deal(ActiveNodes(), IsResting))
                running.Add(WorkOnAsync<TGrain>(node, parts[part], grain => work(part, grain)), (part, node));

            Task ended = await Task.WhenAny([.. running.Keys, Task.Delay(LookAgain, time, cancellation)]);
            if (!running.Remove(ended, out (int Part, SiloAddress Node) job))
                continue;

            try
            {
                await ended;
                queue.Finish(job.Part);
            }
            catch (Exception error)
            {
                queue.PutBack(job.Part);
                failedAt[job.Node] = time.GetTimestamp();
                if (!await goesOnAfter(error))
                    return false;
            }
        }

        return true;
    }

    private async Task WorkOnAsync<TGrain>(SiloAddress node, string part, Func<TGrain, Task> work)
        where TGrain : IGrainWithStringKey
    {
        // The node is in the key, so that a part which fails on one node is not sent back to it by the directory.
        RequestContext.Set(IPlacementDirector.PlacementHintKey, node);
        await work(grains.GetGrain<TGrain>($"{part}:{node.ToParsableString()}"));
    }
}
