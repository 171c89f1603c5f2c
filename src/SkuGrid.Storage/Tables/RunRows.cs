using System.Data.Common;
using System.Globalization;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>A period's tick and how far it has got. <c>Revision</c> is that of the input it started from.</summary>
internal sealed record Run(
    int Period, DateOnly Date, int Attempt, int Revision, int Total, int LastSkuId, int Done, int Failed, DateTimeOffset StartedAt, DateTimeOffset? FinishedAt, int MissingSales);

/// <summary>What a SKU's tick gave: an order, or the reason that there is none.</summary>
internal sealed record TickResult(Order? Order, string? Failure);

internal sealed record Failure(string Sku, string Location, string Reason);

/// <summary>Runs and their results. A batch's orders commit together with the run's progress.</summary>
internal static class RunRows
{
    private const string Select = "SELECT period, date, attempt, revision, total, last_sku_id, done, failed, started_at, finished_at, missing_sales FROM runs";

    public static async Task<Run?> RunAsync(this Session session, DateOnly date) => (await session.QueryAsync($"{Select} WHERE date = $1", Map, PeriodCalendar.Iso(date))).SingleOrDefault();

    public static async Task<Run?> UnfinishedRunAsync(this Session session) => (await session.QueryAsync($"{Select} WHERE finished_at IS NULL", Map)).SingleOrDefault();

    /// <summary>The latest runs, newest first.</summary>
    public static Task<List<Run>> RunsAsync(this Session session, int count, long skip = 0) => session.QueryAsync($"{Select} ORDER BY period DESC LIMIT $1 OFFSET $2", Map, count, skip);

    /// <summary>Starts the given attempt at a period's tick. If that attempt has already been started, returns the run as it stands.</summary>
    public static async Task<Run> BeginRunAsync(this Session session, DateOnly date, int attempt, DateTimeOffset now)
    {
        await session.LockAsync();
        Run? existing = await session.RunAsync(date);
        if (existing?.Attempt >= attempt)
            return existing;
        if (await session.UnfinishedRunAsync() is { } running)
            throw new RunInProgressException(running.Date);

        Timeline timeline = await session.TimelineAsync();
        PeriodCalendar calendar = timeline.Calendar ?? throw new InputException("store", "it holds no input yet.");
        int period = calendar.PeriodOf(date);
        if (calendar.Start(period) != date)
            throw new InputException("date", $"a {calendar.Noun()} is named by its first date, here {calendar.Name(period)}.");
        if (attempt != (existing?.Attempt ?? 0) + 1)
            throw new InputException("attempt", $"the next attempt is {(existing?.Attempt ?? 0) + 1}.");
        timeline.Check(period, replan: existing is not null, calendar);

        if (existing is not null)
            await session.BackdateReceiptsAsync(period, date);
        await session.ExecuteAsync("DELETE FROM failures WHERE period = $1", period);
        await session.ExecuteAsync("DELETE FROM runs WHERE period = $1", period);
        return await session.SingleAsync(
            """
            INSERT INTO runs (period, date, attempt, revision, total, last_sku_id, done, failed, started_at, missing_sales)
            SELECT $1, $2, $3, revision, (SELECT COUNT(*) FROM skus), 0, 0, 0, $4, $5 FROM store RETURNING *
            """,
            Map,
            period,
            PeriodCalendar.Iso(date),
            attempt,
            now.ToUnixTimeMilliseconds(),
            (await session.MissingSalesAsync(timeline, period)).Length);
    }

    /// <summary>Records a batch, and finishes the run with its last. Does nothing if another worker has recorded it already.</summary>
    public static async Task<bool> CommitBatchAsync(this Session session, Run run, string poolVersion, IReadOnlyList<(SkuRow Sku, TickResult Result)> batch, DateTimeOffset now)
    {
        int moved = await session.ExecuteAsync(
            """
            UPDATE runs SET last_sku_id = $1, done = done + $2, failed = failed + $3, finished_at = CASE WHEN done + $2 >= total THEN $4 END
            WHERE period = $5 AND attempt = $6 AND last_sku_id = $7 AND finished_at IS NULL
            """,
            batch[^1].Sku.Id,
            batch.Count,
            batch.Count(each => each.Result.Order is null),
            now.ToUnixTimeMilliseconds(),
            run.Period,
            run.Attempt,
            run.LastSkuId);
        if (moved == 0)
            return false;

        // An order of an earlier attempt stands only where this attempt failed, as it does in the grain.
        ILookup<bool, (SkuRow Sku, TickResult Result)> ticked = batch.ToLookup(each => each.Result.Order is not null);
        await session.ExecuteManyAsync("INSERT INTO failures (period, sku_id, reason) VALUES ($1, $2, $3)", ticked[false].Select(each => new object?[] { run.Period, each.Sku.Id, each.Result.Failure }));
        if (run.Attempt > 1)
            await session.ExecuteManyAsync("DELETE FROM orders WHERE period = $1 AND sku_id = $2", ticked[true].Select(each => new object?[] { run.Period, each.Sku.Id }));
        await session.ExecuteManyAsync(
            "INSERT INTO orders (period, sku_id, quantity, on_hand, in_transit, forecast, stockout_chance, detail, sold, lost, alert, at_stake) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
            batch.Where(each => each.Sku.Item.Active).SelectMany(each => each.Result.Order is { } order
                ? [[run.Period, each.Sku.Id, order.Quantity, order.OnHand, order.InTransit, order.Forecast, order.StockoutChance, StoredJson.Write(order), order.Sold, order.Lost, order.Alert?.ToString(), order.AtStake]]
                : Array.Empty<object?[]>()));
        await session.ExecuteAsync(
            "UPDATE skus SET planned_period = $1, refit = FALSE, pool_version = $4 WHERE id BETWEEN $2 AND $3 AND id NOT IN (SELECT sku_id FROM failures WHERE period = $1)",
            run.Period,
            batch[0].Sku.Id,
            batch[^1].Sku.Id,
            poolVersion);
        if (run.Done + batch.Count >= run.Total)
            await session.SumUpAsync(run.Period);
        return true;
    }

    /// <summary>Keeps the period's sums, so that a chart over time need not read every order.</summary>
    public static async Task SumUpAsync(this Session session, int period)
    {
        await session.ExecuteAsync("DELETE FROM run_totals WHERE period = $1", period);
        await session.ExecuteAsync(
            "INSERT INTO run_totals SELECT period, COUNT(CASE WHEN quantity > 0 THEN 1 END), SUM(quantity), SUM(on_hand), SUM(sold), SUM(lost) FROM orders WHERE period = $1 GROUP BY period", period);
    }

    /// <summary>The orders of a period for a range of SKU ids.</summary>
    public static async Task<Dictionary<int, Order>> OrdersAsync(this Session session, int period, int firstId, int lastId) => (await session.QueryAsync(
        "SELECT sku_id, detail FROM orders WHERE period = $1 AND sku_id BETWEEN $2 AND $3", row => (row.GetInt32(0), StoredJson.Read<Order>(row.GetString(1))), period, firstId, lastId)).ToDictionary();

    /// <summary>A period's orders, sorted here because the two databases collate text differently.</summary>
    public static async Task<List<Order>> OrdersAsync(this Session session, int period)
    {
        List<Order> orders = await session.QueryAsync("SELECT detail FROM orders WHERE period = $1", row => StoredJson.Read<Order>(row.GetString(0)), period);
        orders.Sort((a, b) => a.Id().CompareTo(b.Id()));
        return orders;
    }

    public static Task<List<Failure>> FailuresAsync(this Session session, int period) => session.QueryAsync(
        "SELECT sku, location, reason FROM failures JOIN skus ON skus.id = sku_id WHERE period = $1 ORDER BY sku_id",
        row => new Failure(row.GetString(0), row.GetString(1), row.GetString(2)),
        period);

    private static Run Map(DbDataReader row) => new(
        row.GetInt32(0),
        DateOnly.Parse(row.GetString(1), CultureInfo.InvariantCulture),
        row.GetInt32(2),
        row.GetInt32(3),
        row.GetInt32(4),
        row.GetInt32(5),
        row.GetInt32(6),
        row.GetInt32(7),
        DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(8)),
        row.Nullable<long>(9) is { } finished ? DateTimeOffset.FromUnixTimeMilliseconds(finished) : null,
        row.GetInt32(10));
}
