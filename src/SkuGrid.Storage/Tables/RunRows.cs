using System.Data.Common;
using System.Globalization;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Runs and their progress. While one is unfinished, most of that lies in its parts.</summary>
internal static class RunRows
{
    private const string Select = """
        SELECT period, date, attempt, revision, total,
          done + (SELECT COALESCE(SUM(done), 0) FROM run_parts WHERE runs.finished_at IS NULL),
          failed + (SELECT COALESCE(SUM(failed), 0) FROM run_parts WHERE runs.finished_at IS NULL),
          started_at, finished_at, missing_sales, budget
        FROM runs
        """;

    public static Task<Run?> RunAsync(this Session session, DateOnly date) =>
        session.SingleOrNullAsync($"{Select} WHERE date = $1", ReadRun, PeriodCalendar.Iso(date));

    public static Task<Run?> UnfinishedRunAsync(this Session session) =>
        session.SingleOrNullAsync($"{Select} WHERE finished_at IS NULL", ReadRun);

    /// <summary>The latest runs, newest first.</summary>
    public static Task<List<Run>> RunsAsync(this Session session, int count, long skip = 0) =>
        session.QueryAsync($"{Select} ORDER BY period DESC LIMIT $1 OFFSET $2", ReadRun, count, skip);

    /// <summary>The latest period before one that has been planned.</summary>
    public static Task<Period?> PlannedBeforeAsync(this Session session, Period period) =>
        session.SingleAsync("SELECT MAX(period) FROM runs WHERE period < $1", row => row.GetPeriodOrNull(0), period);

    public static async Task<Run?> LatestRunAsync(this Session session)
    {
        List<Run> latest = await session.RunsAsync(1);
        return latest.SingleOrDefault();
    }

    /// <summary>
    /// Starts the given attempt at a period's tick. If that attempt has already been started, returns the run as it
    /// stands.
    /// </summary>
    public static async Task<Run> BeginRunAsync(
        this Session session,
        DateOnly date,
        int attempt,
        Signature signature,
        double? budget = null
    )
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
        {
            await session.BackdateReceiptsAsync(period, date);
            await session.KeepApprovedAsync(period);
        }

        await session.LapseDraftsAsync(period, signature);
        await session.DropDoubtsMentionedBeforeAsync(period);
        await session.ExecuteAsync("DELETE FROM failures WHERE period = $1", period);
        await session.ExecuteAsync("DELETE FROM runs WHERE period = $1", period);

        Period[] missingSales = await session.MissingSalesAsync(timeline, period);
        const string Sql = """
            INSERT INTO runs
              (period, date, attempt, revision, total, last_sku_id, done, failed, started_at, missing_sales)
            SELECT $1, $2, $3, revision, $4, 0, 0, 0, $5, $6 FROM store
            """;
        int total = await session.CountSkusAsync();
        long startedAt = signature.At.ToUnixTimeMilliseconds();
        await session.ExecuteAsync(
            Sql,
            period,
            PeriodCalendar.Iso(date),
            attempt,
            total,
            startedAt,
            missingSales.Length
        );
        if (budget is not null)
            await session.ExecuteAsync("UPDATE runs SET budget = $1 WHERE period = $2", budget, period);

        await session.RecordAsync(signature, AuditEntry.OfRun(date, attempt, budget));
        return await session.SingleAsync($"{Select} WHERE period = $1", ReadRun, period);
    }

    /// <summary>Takes the store's lock, under which a run neither begins nor ends.</summary>
    /// <returns>The run as it stands; null if it has ended or is gone.</returns>
    public static async Task<Run?> LockIfRunningAsync(this Session session, Run run)
    {
        await session.LockAsync();
        Run? current = await session.UnfinishedRunAsync();
        return run.IsStillRunning(current) ? current : null;
    }

    /// <summary>Ends a run if all its SKUs have a result, and all its suppliers are settled.</summary>
    /// <returns>Whether this call ended it.</returns>
    public static async Task<bool> TryFinishAsync(this Session session, Run run, DateTimeOffset now)
    {
        if (await session.LockIfRunningAsync(run) is not { } current || current.Done < current.Total)
            return false;
        if (await session.UnsettledAsync(current) is not [])
            return false;

        const string Sql =
            "UPDATE runs SET last_sku_id = total, done = $1, failed = $2, finished_at = $3 WHERE period = $4";
        await session.ExecuteAsync(Sql, current.Done, current.Failed, now.ToUnixTimeMilliseconds(), run.Period);
        await session.ExecuteAsync("DELETE FROM run_parts");
        await session.ExecuteAsync("DELETE FROM run_settlements");
        await session.SumUpAsync(run.Period);
        await session.SumUpStockAsync(run.Period);
        if (run.Attempt > 1)
            await session.CloseAgainAsync(run.Period, now);

        await session.SumUpDeliveriesAsync();
        if (session.Database.HasWebhook)
        {
            await session.AnnounceAsync(
                WebhookEvent.OfPlan(current, await session.PurchaseOrdersAsync(new(run.Period)), now)
            );
        }

        return true;
    }

    private static Run ReadRun(DbDataReader row) =>
        new(
            Period: row.GetPeriod(0),
            Date: DateOnly.Parse(row.GetString(1), CultureInfo.InvariantCulture),
            Attempt: row.GetInt32(2),
            Revision: row.GetInt32(3),
            Total: row.GetInt32(4),
            Done: row.GetInt32(5),
            Failed: row.GetInt32(6),
            StartedAt: row.GetTime(7),
            FinishedAt: row.IsDBNull(8) ? null : row.GetTime(8),
            MissingSales: row.GetInt32(9)
        )
        {
            Budget = row.Nullable<double>(10),
        };
}
