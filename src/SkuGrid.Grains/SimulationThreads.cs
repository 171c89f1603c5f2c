using Microsoft.Extensions.Hosting;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Runs arithmetic on a bounded number of threads of its own, so that it never holds up the thread pool on which
/// grains, queries and membership probes run.
/// </summary>
internal sealed class SimulationThreads(IHostApplicationLifetime lifetime) : IDisposable
{
    /// <summary>The what-ifs that one node will hold, running or waiting.</summary>
    public static readonly int WhatIfCapacity = 8 * Environment.ProcessorCount;

    // Tunings and what-ifs queue apart, so that no number of questions can hold up a tick.
    private readonly SemaphoreSlim tunings = new(Environment.ProcessorCount), whatIfs = new(Environment.ProcessorCount), admitted = new(WhatIfCapacity);

    private int tuningsHeld;

    /// <summary>What is running or waiting here.</summary>
    public NodeLoad Load => new(Volatile.Read(ref tuningsHeld), WhatIfCapacity - admitted.CurrentCount);

    public async Task<T> TuneAsync<T>(Func<CancellationToken, T> work)
    {
        Interlocked.Increment(ref tuningsHeld);
        try
        {
            return await RunAsync(tunings, niceness: 5, work, lifetime.ApplicationStopping).ConfigureAwait(false);
        }
        finally
        {
            Interlocked.Decrement(ref tuningsHeld);
        }
    }

    /// <returns>Null, at once, if the node is full.</returns>
    public async Task<T?> TryWhatIfAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class
    {
        if (!admitted.Wait(0, CancellationToken.None))
            return null;
        try
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
            return await RunAsync(whatIfs, niceness: 7, work, stop.Token).ConfigureAwait(false);
        }
        finally
        {
            admitted.Release();
        }
    }

    public void Dispose()
    {
        tunings.Dispose();
        whatIfs.Dispose();
        admitted.Dispose();
    }

    private static async Task<T> RunAsync<T>(SemaphoreSlim slots, int niceness, Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        Telemetry.SimulationQueue.Add(1);
        try
        {
            return await slots.InTurnAsync(() => BackgroundThread.RunAsync(() => work(cancellation), niceness, cancellation), cancellation).ConfigureAwait(false);
        }
        finally
        {
            Telemetry.SimulationQueue.Add(-1);
        }
    }
}
