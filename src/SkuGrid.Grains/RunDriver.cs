using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Carries a run from its last committed batch to its end. Every step may be repeated, so after a fault of the cluster
/// or the store it starts the batch again, and two drivers of one run do no harm.
/// </summary>
internal sealed partial class RunDriver(Database database, IGrainFactory grains, TimeProvider time, IHostApplicationLifetime lifetime, ILogger<RunDriver> logger)
{
    // Calls beyond a few hundred at once only queue until they time out.
    private const int BatchSize = 128;

    private const int FaultsInARow = 6;

    /// <returns>Null when the run has ended; otherwise why it gave up for now.</returns>
    public async Task<string?> DriveAsync(Run started, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        TickFeed? feed = null;
        for (int faults = 0; !stop.IsCancellationRequested;)
        {
            try
            {
                Run? run = await database.ReadAsync(session => session.RunAsync(started.Date));
                if (run is null || run.FinishedAt is not null || run.Attempt != started.Attempt)
                    return null;
                TickFeed open = feed ??= await TickFeed.OpenAsync(database, run, stop.Token);
                (SkuRow Sku, TickInput Input)[] batch = await database.ReadAsync(session => open.ReadAsync(session, run.LastSkuId, BatchSize));
                (SkuRow, TickResult)[] results = await Task.WhenAll(batch.Select(async each => (each.Sku, await TickAsync(each.Input))));
                await database.WriteAsync(session => session.CommitBatchAsync(run, open.PoolVersion, results, time.GetUtcNow()));
                faults = 0;
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                string cause = error.GetBaseException().Message;
                if (++faults == FaultsInARow)
                    return cause;
                LogRetry(started.Date, started.Attempt, cause);
                await Task.Delay(TimeSpan.FromMilliseconds(100 << faults), time, stop.Token);
            }
        }

        return "the node is stopping.";
    }

    private async Task<TickResult> TickAsync(TickInput input) =>
        (await grains.GetSku(input.Item.Id.Sku, input.Item.Id.Location).AsReference<ISkuTicks>().Tick(input)).Value;

    [LoggerMessage(LogLevel.Warning, "The tick of {Date:yyyy-MM-dd} (attempt {Attempt}) will try its batch again: {Cause}")]
    private partial void LogRetry(DateOnly date, int attempt, string cause);
}
