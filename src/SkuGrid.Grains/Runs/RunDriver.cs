using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Carries one run to its end: has the pool learned, splits the SKUs into parts, sees those through, and has the
/// suppliers' orders settled. No SKU's data passes through it. Every step may be repeated, so after a fault
/// it starts again, and two drivers do no harm.
/// </summary>
internal sealed partial class RunDriver(
    Run run,
    Database database,
    PartDispatcher dispatcher,
    TimeProvider time,
    ILogger<RunDriver> logger
)
{
    public const string RetryEvent = "Retry";

    /// <summary>Where a node has more SKUs, their grains leave memory after their tick.</summary>
    public const int MostResidentSkus = 20_000;

    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(1);

    public Run Run => run;

    public RunProgress Progress { get; } = new(time);

    public async Task DriveAsync(CancellationToken cancellation)
    {
        using Activity? trace = Telemetry.Traces.StartActivity("tick");
        trace?.SetTag("skugrid.date", PeriodCalendar.Iso(run.Date));
        LogDriving(run.Date, run.Attempt, run.Done, run.Total);
        if (run is { MissingSales: > 0, Done: 0 })
            LogMissingSales(run.Date, run.MissingSales);

        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                if (!run.IsStillRunning(await database.ReadAsync(session => session.RunAsync(run.Date), cancellation)))
                    return;

                if (
                    await LearnPoolAsync(cancellation)
                    && await TickPartsAsync(cancellation)
                    && await SettleAsync(cancellation)
                )
                {
                    await FinishAsync();
                }
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                Note(error);
                await Task.Delay(PauseAfterFault, time, cancellation);
            }
        }
    }

    private static string[] Names(IEnumerable<SkuRange> parts) => [.. parts.Select(part => $"part:{part.AfterId}")];

    private async Task<PartAnswer> AskAsync(Func<Task<Immutable<PartAnswer>>> call)
    {
        Immutable<PartAnswer> answer = await Resending.UntilAnsweredAsync(call, time);
        return answer.Value.Fault is { } fault ? throw new PartFaultException(fault) : answer.Value;
    }

    /// <returns>Whether the pool is stored.</returns>
    private async Task<bool> LearnPoolAsync(CancellationToken cancellation)
    {
        HistoryReader history = await database.ReadAsync(
            session => HistoryReader.OpenAsync(session, run.Period),
            cancellation
        );
        if (await database.ReadAsync(session => PoolRow.HasAsync(session, history.Window), cancellation))
            return true;

        bool hasAnnouncements = await database.ReadAsync(history.Announcements.AreAnyAsync, cancellation);
        var learner = new PoolLearner(history.Calendar, history.Window, hasAnnouncements);
        Progress.Begin(RunProgress.Learning, done: 0, total: (long)learner.PassesLeft * run.Total);
        while (!learner.Done)
        {
            if (await MeasureAsync(learner.Pass, cancellation) is not { } sums)
                return false;

            learner.EndPass(sums);
        }

        string json = StoredJson.Write(learner.Pool);
        return await database.WriteBrieflyAsync(session => PoolRow.TryStoreAsync(session, run, history.Window, json));
    }

    /// <returns>Null if the run has ended meanwhile.</returns>
    private async Task<PoolSums?> MeasureAsync(PoolPass pass, CancellationToken cancellation)
    {
        SkuRange[] parts = SkuRange.PartsOf(run.Total);
        var sums = new OrderedSums(pass.Calendar);
        async Task MeasurePartAsync(int number, IPartGrain grain)
        {
            PartAnswer answer = await AskAsync(() => grain.Measure(run, parts[number], pass));
            sums.Add(number, answer.Sums ?? throw new InvalidOperationException("A measured part has sums."));
            Progress.Step(parts[number].Count);
        }

        return await dispatcher.ForEachAsync<IPartGrain>(Names(parts), MeasurePartAsync, GoesOnAfterAsync, cancellation)
            ? sums.Total
            : null;
    }

    private async Task<bool> TickPartsAsync(CancellationToken cancellation)
    {
        List<SkuRange> parts = await database.WriteBrieflyAsync(session => session.SplitAsync(run));
        bool unload = run.Total > MostResidentSkus * dispatcher.ActiveNodes().Length;
        Progress.Begin(RunProgress.Planning, run.Done, run.Total);
        async Task TickPartAsync(int number, IPartGrain grain)
        {
            PartAnswer answer;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                answer = await AskAsync(() => grain.Advance(run, parts[number], unload));
            } while (answer.HasMore);
        }

        return await dispatcher.ForEachAsync<IPartGrain>(Names(parts), TickPartAsync, GoesOnAfterAsync, cancellation);
    }

    private async Task<bool> SettleAsync(CancellationToken cancellation)
    {
        int[] accounts = await database.ReadAsync(session => session.UnsettledAsync(run), cancellation);
        string[] names = Array.ConvertAll(accounts, account => $"account:{account}");
        Task SettleOneAsync(int number, ISupplierOrderGrain grain) =>
            AskAsync(() => grain.Settle(run, accounts[number]));

        // Where a failover has lost orders that were to be settled, the parts must go first again.
        async Task<bool> GoesOnAsync(Exception error)
        {
            Note(error);
            Run? current = await database.ReadAsync(session => session.RunAsync(run.Date), cancellation);
            return run.IsStillRunning(current) && current.Done == current.Total;
        }

        return await dispatcher.ForEachAsync<ISupplierOrderGrain>(names, SettleOneAsync, GoesOnAsync, cancellation);
    }

    private async Task FinishAsync()
    {
        DateTimeOffset now = time.GetUtcNow();
        if (!await database.WriteBrieflyAsync(session => session.TryFinishAsync(run, now)))
            return;

        double seconds = (now - run.StartedAt).TotalSeconds;
        Telemetry.TickTime.Record(seconds);
        LogFinished(run.Date, run.Attempt, run.Total, seconds);
    }

    /// <summary>A failover may have lost the run or its pool. While the store cannot say, the parts keep trying.</summary>
    private async Task<bool> GoesOnAfterAsync(Exception error)
    {
        Note(error);
        try
        {
            return await database.ReadAsync(StandsAsItWasAsync);
        }
        catch (Exception unreachable) when (StoreFault.Of(unreachable) is not null)
        {
            return true;
        }
    }

    private async Task<bool> StandsAsItWasAsync(Session session)
    {
        if (!run.IsStillRunning(await session.RunAsync(run.Date)))
            return false;

        HistoryReader history = await HistoryReader.OpenAsync(session, run.Period);
        return Progress.Phase?.Name == RunProgress.Learning || await PoolRow.HasAsync(session, history.Window);
    }

    private void Note(Exception error)
    {
        PartFault fault = error is PartFaultException remote ? remote.Fault : PartFault.Of(error);
        Telemetry.Retries.Add(1);
        if (Progress.Fail(fault))
            LogRetry(run.Date, run.Attempt, fault.Cause);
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

    [LoggerMessage(
        EventName = RetryEvent,
        Level = LogLevel.Warning,
        Message = "The tick of {Date:yyyy-MM-dd} (attempt {Attempt}) will try again: {Cause}"
    )]
    private partial void LogRetry(DateOnly date, int attempt, string cause);
}
