using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Carries a run from its last committed batch to its end. Every step may be repeated, so after a fault of the cluster
/// or the store it starts the batch again, and two drivers of one run do no harm.
/// </summary>
internal sealed partial class RunDriver(
    Database database,
    IGrainFactory grains,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILogger<RunDriver> logger
)
{
    public const string RetryEvent = "Retry";

    // A batch's calls go out at once. A query may wait behind them, so only a large fleet gets large ones.
    private const int SmallestBatch = 128;
    private const int LargestBatch = 512;
    private const int BatchesAimedFor = 128;

    // The grains of a larger fleet leave memory after their tick, so that memory does not grow with the fleet.
    private const int LargestResidentFleet = 20_000;

    // The driver gives up after this many faults with no batch committed between them.
    private const int FaultsInARow = 6;

    /// <returns>Null when the run has ended; otherwise why it gave up for now.</returns>
    public async Task<string?> DriveAsync(Run started, RunProgress progress, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        using Activity? trace = Telemetry.Traces.StartActivity("tick");
        trace?.SetTag("skugrid.date", PeriodCalendar.Iso(started.Date));
        LogDriving(started.Date, started.Attempt, started.Done, started.Total);
        if (started is { MissingSales: > 0, Done: 0 })
            LogMissingSales(started.Date, started.MissingSales);

        return await AdvanceWithRetriesAsync(started, progress, stop.Token);
    }

    /// <summary>200 ms after the first fault, and twice as long after each further one.</summary>
    private static TimeSpan PauseAfter(int faults) => TimeSpan.FromMilliseconds(100 << faults);

    private async Task<string?> AdvanceWithRetriesAsync(
        Run started,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        void Learned(long done, long total) => progress.Report(RunProgress.Learning, done, total);

        TickFeed? feed = null;
        int faults = 0;
        int doneBefore = started.Done;
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                Run? run = await ReadAgainAsync(started);
                if (!started.IsStillRunning(run))
                    return null;
                if (run.Done > doneBefore)
                    faults = 0;
                doneBefore = run.Done;

                feed ??= await TickFeed.OpenAsync(database, run, Learned, cancellation);
                progress.Report(RunProgress.Planning, run.Done, run.Total);
                await AdvanceAsync(run, feed, progress, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                Telemetry.Retries.Add(1);
                string cause = error.GetBaseException().Message;
                faults++;
                if (faults == FaultsInARow)
                    return cause;
                LogRetry(started.Date, started.Attempt, cause);
                await Task.Delay(PauseAfter(faults), time, cancellation);
            }
        }

        return "the node is stopping.";
    }

    /// <summary>
    /// Commits batch after batch, until the run ends or another driver moves it. While one batch is ticked, the next is
    /// read and the last is committed.
    /// </summary>
    private async Task AdvanceAsync(Run run, TickFeed feed, RunProgress progress, CancellationToken cancellation)
    {
        int batchSize = Math.Clamp(run.Total / BatchesAimedFor, SmallestBatch, LargestBatch);
        bool unload = run.Total > LargestResidentFleet;

        // The run says what is committed. These say what has been sent to the grains, which is ahead of that.
        int lastSentId = run.LastSkuId;
        int sent = run.Done;
        Task<TickedSku[]> ticking = Task.FromResult<TickedSku[]>([]);
        try
        {
            while (run.Done < run.Total && !cancellation.IsCancellationRequested)
            {
                // The last round has nothing to send, and only commits.
                (SkuRow Sku, TickInput Input)[] next = [];
                if (sent < run.Total)
                    next = await database.ReadAsync(session => feed.ReadAsync(session, lastSentId, batchSize));

                // Input stands still only while the run lasts, so a driver that slept through its end must not pass on
                // what it read.
                Run? current = await ReadAgainAsync(run);
                if (!run.IsStillRunning(current))
                    return;

                // The next batch goes out before the earlier one is awaited, so that two may be in flight.
                Task<TickedSku[]> earlier = ticking;
                ticking = Task.WhenAll(next.Select(each => TickAsync(each.Sku, each.Input, unload, progress)));
                sent += next.Length;
                if (next.Length > 0)
                    lastSentId = next[^1].Sku.Id;

                // The first round has nothing to commit.
                TickedSku[] results = await earlier;
                if (results.Length == 0)
                    continue;
                if (!await TryCommitAsync(run, feed, results))
                    return;
                Report(run, results);
                run = run with { LastSkuId = results[^1].Sku.Id, Done = run.Done + results.Length };
            }
        }
        finally
        {
            // Whatever comes of these calls, they are made again; they must only not pile up.
            // Only a task without a result can be awaited with its faults suppressed.
            Task stillInFlight = ticking;
            await stillInFlight.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Task<Run?> ReadAgainAsync(Run run) => database.ReadAsync(session => session.RunAsync(run.Date));

    private async Task<TickedSku> TickAsync(SkuRow sku, TickInput input, bool unload, RunProgress progress)
    {
        Immutable<TickResult> result = await grains.Inside(input.Item.Id).Tick(input, unload);
        progress.Step();
        return new TickedSku(sku, result.Value);
    }

    /// <returns>False if another driver has moved the run.</returns>
    private Task<bool> TryCommitAsync(Run run, TickFeed feed, TickedSku[] batch) =>
        database.WriteAsync(session => session.CommitBatchAsync(run, feed.PoolVersion, batch, time.GetUtcNow()));

    /// <summary>Counts and logs a committed batch. The run is as it stood before that.</summary>
    private void Report(Run run, TickedSku[] batch)
    {
        Telemetry.Orders.Add(batch.Count(ticked => ticked.IssuedOrder is not null));
        Telemetry.Failures.Add(batch.Count(ticked => ticked.Failed));
        foreach ((SkuRow sku, TickResult result) in batch.Where(ticked => ticked.Failed))
            LogFailure(run.Date, sku.Item.Id.Sku, sku.Item.Id.Location, result.Failure);

        bool isLastBatch = run.Done + batch.Length >= run.Total;
        if (isLastBatch)
        {
            double seconds = (time.GetUtcNow() - run.StartedAt).TotalSeconds;
            Telemetry.TickTime.Record(seconds);
            LogFinished(run.Date, run.Attempt, run.Total, seconds);
        }
    }

    [LoggerMessage(
        LogLevel.Information,
        "This node drives the tick of {Date:yyyy-MM-dd} (attempt {Attempt}), from SKU {Done} of {Total}."
    )]
    private partial void LogDriving(DateOnly date, int attempt, int done, int total);

    [LoggerMessage(
        LogLevel.Information,
        "The tick of {Date:yyyy-MM-dd} (attempt {Attempt}) finished {Total} SKUs in {Seconds:F1} s."
    )]
    private partial void LogFinished(DateOnly date, int attempt, int total, double seconds);

    [LoggerMessage(
        LogLevel.Warning,
        "The tick of {Date:yyyy-MM-dd} lacks the sales of {Periods} period(s), which count as unknown."
    )]
    private partial void LogMissingSales(DateOnly date, int periods);

    [LoggerMessage(LogLevel.Error, "The tick of {Date:yyyy-MM-dd} gave no order for {Sku} at '{Location}': {Cause}")]
    private partial void LogFailure(DateOnly date, string sku, string location, string? cause);

    [LoggerMessage(
        EventName = RetryEvent,
        Level = LogLevel.Warning,
        Message = "The tick of {Date:yyyy-MM-dd} (attempt {Attempt}) will try its batch again: {Cause}"
    )]
    private partial void LogRetry(DateOnly date, int attempt, string cause);
}
