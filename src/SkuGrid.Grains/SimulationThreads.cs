using Microsoft.Extensions.Hosting;

namespace SkuGrid.Grains;

/// <summary>
/// Runs arithmetic on threads of its own, one for each processor, so that it never holds up the thread pool on which
/// grains, queries and membership probes run.
/// </summary>
internal sealed class SimulationThreads(IHostApplicationLifetime lifetime) : IDisposable
{
    private readonly SemaphoreSlim slots = new(Environment.ProcessorCount);

    public async Task<T> RunAsync<T>(Func<CancellationToken, T> work)
    {
        CancellationToken stopping = lifetime.ApplicationStopping;
        await slots.WaitAsync(stopping).ConfigureAwait(false);
        try
        {
            return await Task.Factory.StartNew(() => work(stopping), stopping, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default).ConfigureAwait(false);
        }
        finally
        {
            slots.Release();
        }
    }

    public void Dispose() => slots.Dispose();
}
