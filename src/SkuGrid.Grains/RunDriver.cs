using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Carries a run from its last committed batch to its end. Every step may be repeated, so after a fault of the cluster
/// or the store it starts the batch again, and two drivers of one run do no harm.
/// </summary>
internal sealed partial class RunDriver(Database database, IGrainFactory grains, TimeProvider time, IHostApplicationLifetime lifetime, ILogger<RunDriver> logger)
{
    public const string RetryEvent = "Retry";

    // A batch's calls go out at once. A query may wait behind them, so only a large fleet gets large ones.
    private const int SmallestBatch = 128, LargestBatch = 512;

    // The grains of a larger fleet leave memory after their tick, so that memory does not grow with the fleet.
    private const int LargestResidentFleet = 20_000;

    private const int FaultsInARow = 6;

    /// <returns>Null when the run has ended; otherwise why it gave up for now.</returns>
    public async Task<string?> DriveAsync(Run started, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        using Activity? trace = Telemetry.Traces.StartActivity("tick")?.SetTag("skugrid.date", PeriodCalendar.Iso(started.Date));
        LogDriving(started.Date, started.Attempt, started.Done, started.Total);
        if (started is { MissingSales: > 0, Done: 0 })
            LogMissingSales(started.Date, started.MissingSales);

        TickFeed? feed = null;
        for ((int faults, int done) = (0, started.Done); !stop.IsCancellationRequested;)
        {
            try
            {
                Run? run = await database.ReadAsync(session => session.RunAsync(started.Date));
                if (run is null || run.FinishedAt is not null || run.Attempt != started.Attempt)
                    return null;
                (faults, done) = (run.Done > done ? 0 : faults, run.Done);
                feed ??= await TickFeed.OpenAsync(database, run, stop.Token);
                await AdvanceAsync(run, feed, stop.Token);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                Telemetry.Retries.Add(1);
                string cause = error.GetBaseException().Message;
                if (++faults == FaultsInARow)
                    return cause;
                LogRetry(started.Date, started.Attempt, cause);
                await Task.Delay(TimeSpan.FromMilliseconds(100 << faults), time, stop.Token);
            }
        }

        return "the node is stopping.";
    }

    /// <summary>
    /// Commits batch after batch, until the run ends or another driver moves it. While one batch is ticked, the next is
    /// read and the last is committed.
    /// </summary>
    private async Task AdvanceAsync(Run run, TickFeed feed, CancellationToken cancellation)
    {
        (int size, bool unload) = (Math.Clamp(run.Total / 128, SmallestBatch, LargestBatch), run.Total > LargestResidentFleet);
        Task<(SkuRow Sku, TickResult Result)[]>? ticking = null;
        try
        {
            for (int after = run.LastSkuId, sent = run.Done; run.Done < run.Total && !cancellation.IsCancellationRequested;)
            {
                (SkuRow Sku, TickInput Input)[] next = sent < run.Total ? await database.ReadAsync(session => feed.ReadAsync(session, after, size)) : [];

                // Input stands still only while the run lasts, so a driver that slept through its end must not pass on what it read.
                if (await database.ReadAsync(session => session.RunAsync(run.Date)) is not { FinishedAt: null } current || current.Attempt != run.Attempt)
                    return;
                (Task<(SkuRow Sku, TickResult Result)[]>? earlier, ticking) = (ticking, Task.WhenAll(next.Select(async each => (each.Sku, (await grains.Inside(each.Input.Item.Id).Tick(each.Input, unload)).Value))));
                (after, sent) = (next is [.., var last] ? last.Sku.Id : after, sent + next.Length);
                if (earlier is null || await earlier is not [.., var final] results)
                    continue;
                if (!await database.WriteAsync(session => session.CommitBatchAsync(run, feed.PoolVersion, results, time.GetUtcNow())))
                    return;
                Report(run, results);
                run = run with { LastSkuId = final.Sku.Id, Done = run.Done + results.Length };
            }
        }
        finally
        {
            // Whatever comes of these calls, they are made again; they must only not pile up.
            await (ticking ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Report(Run run, (SkuRow Sku, TickResult Result)[] batch)
    {
        Telemetry.Orders.Add(batch.Count(each => each.Result.Order is not null && each.Sku.Item.Active));
        Telemetry.Failures.Add(batch.Count(each => each.Result.Order is null));
        foreach ((SkuRow sku, TickResult result) in batch.Where(each => each.Result.Order is null))
            LogFailure(run.Date, sku.Item.Id.Sku, sku.Item.Id.Location, result.Failure);
        if (run.Done + batch.Length < run.Total)
            return;
        double seconds = (time.GetUtcNow() - run.StartedAt).TotalSeconds;
        Telemetry.TickTime.Record(seconds);
        LogFinished(run.Date, run.Attempt, run.Total, seconds);
    }

    [LoggerMessage(LogLevel.Information, "This node drives the tick of {Date:yyyy-MM-dd} (attempt {Attempt}), from SKU {Done} of {Total}.")]
    private partial void LogDriving(DateOnly date, int attempt, int done, int total);

    [LoggerMessage(LogLevel.Information, "The tick of {Date:yyyy-MM-dd} (attempt {Attempt}) finished {Total} SKUs in {Seconds:F1} s.")]
    private partial void LogFinished(DateOnly date, int attempt, int total, double seconds);

    [LoggerMessage(LogLevel.Warning, "The tick of {Date:yyyy-MM-dd} lacks the sales of {Periods} period(s), which count as unknown.")]
    private partial void LogMissingSales(DateOnly date, int periods);

    [LoggerMessage(LogLevel.Error, "The tick of {Date:yyyy-MM-dd} gave no order for {Sku} at '{Location}': {Cause}")]
    private partial void LogFailure(DateOnly date, string sku, string location, string? cause);

    [LoggerMessage(EventName = RetryEvent, Level = LogLevel.Warning, Message = "The tick of {Date:yyyy-MM-dd} (attempt {Attempt}) will try its batch again: {Cause}")]
    private partial void LogRetry(DateOnly date, int attempt, string cause);
}
