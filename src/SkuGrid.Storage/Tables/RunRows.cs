using System.Data.Common;
using System.Globalization;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Runs and their progress. A batch's orders commit together with the run's progress.</summary>
internal static class RunRows
{
    private const string Columns =
        "period, date, attempt, revision, total, last_sku_id, done, failed, started_at, finished_at, missing_sales";
    private const string Select = $"SELECT {Columns} FROM runs";

    public static Task<Run?> RunAsync(this Session session, DateOnly date) =>
        session.SingleOrNullAsync($"{Select} WHERE date = $1", ReadRun, PeriodCalendar.Iso(date));

    public static Task<Run?> UnfinishedRunAsync(this Session session) =>
        session.SingleOrNullAsync($"{Select} WHERE finished_at IS NULL", ReadRun);

    /// <summary>The latest runs, newest first.</summary>
    public static Task<List<Run>> RunsAsync(this Session session, int count, long skip = 0) =>
        session.QueryAsync($"{Select} ORDER BY period DESC LIMIT $1 OFFSET $2", ReadRun, count, skip);

    public static async Task<Run?> LatestRunAsync(this Session session)
    {
        List<Run> latest = await session.RunsAsync(1);
        return latest.SingleOrDefault();
    }

    /// <summary>
    /// Starts the given attempt at a period's tick. If that attempt has already been started, returns the run as it
    /// stands.
    /// </summary>
    public static async Task<Run> BeginRunAsync(this Session session, DateOnly date, int attempt, DateTimeOffset now)
    {
        await session.LockAsync();
        Run? existing = await session.RunAsync(date);
        if (existing is not null && existing.Attempt >= attempt)
            return existing;
        if (await session.UnfinishedRunAsync() is { } running)
            throw new RunInProgressException(running.Date);

        Timeline timeline = await session.TimelineAsync();
        Period period = RunStartRules.CheckedPeriod(date, attempt, existing?.Attempt, timeline);

        if (existing is not null)
            await session.BackdateReceiptsAsync(period, date);
        await session.DropDoubtsMentionedBeforeAsync(period);
        await session.ExecuteAsync("DELETE FROM failures WHERE period = $1", period);
        await session.ExecuteAsync("DELETE FROM runs WHERE period = $1", period);

        Period[] missingSales = await session.MissingSalesAsync(timeline, period);
        const string Sql = $"""
            INSERT INTO runs
              (period, date, attempt, revision, total, last_sku_id, done, failed, started_at, missing_sales)
            SELECT $1, $2, $3, revision, (SELECT COUNT(*) FROM skus), 0, 0, 0, $4, $5 FROM store
            RETURNING {Columns}
            """;
        return await session.SingleAsync(
            Sql,
            ReadRun,
            period,
            PeriodCalendar.Iso(date),
            attempt,
            now.ToUnixTimeMilliseconds(),
            missingSales.Length
        );
    }

    /// <summary>
    /// Records a batch, and finishes the run with its last. Does nothing if another worker has recorded it already.
    /// </summary>
    /// <returns>Whether this call recorded it.</returns>
    public static async Task<bool> CommitBatchAsync(
        this Session session,
        Run run,
        string poolVersion,
        IReadOnlyList<TickedSku> batch,
        DateTimeOffset now
    )
    {
        if (!await session.TryMoveProgressAsync(run, batch, now))
            return false;

        await session.AddFailuresAsync(run.Period, batch);

        // An order of an earlier attempt stands only where this attempt failed, as it does in the grain.
        if (run.Attempt > 1)
            await session.DeleteReplacedOrdersAsync(run.Period, batch);
        await session.AddOrdersAsync(run.Period, batch);
        await session.MarkPlannedAsync(run.Period, batch[0].Sku.Id, batch[^1].Sku.Id, poolVersion);

        bool isLastBatch = run.Done + batch.Count >= run.Total;
        if (isLastBatch)
            await session.SumUpAsync(run.Period);
        return true;
    }

    /// <returns>False if the stored progress is no longer that of <paramref name="run"/>.</returns>
    private static async Task<bool> TryMoveProgressAsync(
        this Session session,
        Run run,
        IReadOnlyList<TickedSku> batch,
        DateTimeOffset now
    )
    {
        const string Sql = """
            UPDATE runs
            SET last_sku_id = $1, done = done + $2, failed = failed + $3,
              finished_at = CASE WHEN done + $2 >= total THEN $4 END
            WHERE period = $5 AND attempt = $6 AND last_sku_id = $7 AND finished_at IS NULL
            """;
        int failed = batch.Count(ticked => ticked.Failed);
        int moved = await session.ExecuteAsync(
            Sql,
            batch[^1].Sku.Id,
            batch.Count,
            failed,
            now.ToUnixTimeMilliseconds(),
            run.Period,
            run.Attempt,
            run.LastSkuId
        );
        return moved != 0;
    }

    private static Run ReadRun(DbDataReader row) =>
        new(
            Period: row.GetPeriod(0),
            Date: DateOnly.Parse(row.GetString(1), CultureInfo.InvariantCulture),
            Attempt: row.GetInt32(2),
            Revision: row.GetInt32(3),
            Total: row.GetInt32(4),
            LastSkuId: row.GetInt32(5),
            Done: row.GetInt32(6),
            Failed: row.GetInt32(7),
            StartedAt: row.GetTime(8),
            FinishedAt: row.IsDBNull(9) ? null : row.GetTime(9),
            MissingSales: row.GetInt32(10)
        );
}
