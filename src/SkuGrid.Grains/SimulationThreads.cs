using Microsoft.Extensions.Hosting;
using SkuGrid.Planning.Tunings;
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
    private readonly WorkQueue tunings = new(niceness: 5, capacity: int.MaxValue);
    private readonly WorkQueue whatIfs = new(niceness: 7, capacity: WhatIfCapacity);

    /// <summary>What is running or waiting here.</summary>
    public NodeLoad Load => new(tunings.Held, whatIfs.Held);

    public Task<Tuning?> TuneAsync(TuningKey key) =>
        tunings.TryRunAsync(token => key.Tune(token), lifetime.ApplicationStopping);

    /// <returns>Null, at once, if the node is full.</returns>
    public async Task<T?> TryWhatIfAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        return await whatIfs.TryRunAsync(work, stop.Token).ConfigureAwait(false);
    }

    public void Dispose()
    {
        tunings.Dispose();
        whatIfs.Dispose();
    }

    /// <summary>Runs one job for each processor at a time, and lets more wait, up to its capacity.</summary>
    private sealed class WorkQueue(int niceness, int capacity) : IDisposable
    {
        private readonly SemaphoreSlim threads = new(Environment.ProcessorCount);
        private int held;

        /// <summary>The jobs that are running or waiting.</summary>
        public int Held => Volatile.Read(ref held);

        /// <returns>Null, at once, if the queue is full.</returns>
        public async Task<T?> TryRunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
            where T : class
        {
            Task<T> RunOnThread() => BackgroundThread.RunAsync(() => work(cancellation), niceness, cancellation);

            try
            {
                int heldWithThis = ChangeHeld(+1);
                if (heldWithThis > capacity)
                    return null;
                return await threads.InTurnAsync(RunOnThread, cancellation).ConfigureAwait(false);
            }
            finally
            {
                ChangeHeld(-1);
            }
        }

        public void Dispose() => threads.Dispose();

        private int ChangeHeld(int change)
        {
            Telemetry.SimulationQueue.Add(change);
            return Interlocked.Add(ref held, change);
        }
    }
}
