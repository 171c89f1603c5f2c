using System.Data.Common;
using SkuGrid.Planning.Booking;

namespace SkuGrid.Storage;

/// <summary>The parts of the unfinished run. A batch's orders commit together with its part's cursor.</summary>
internal static class PartRows
{
    /// <summary>Splits the run, unless that has been done.</summary>
    /// <returns>Its parts in the order of their SKUs; none if it has ended.</returns>
    public static async Task<List<SkuRange>> SplitAsync(this Session session, Run run)
    {
        if (await session.LockIfRunningAsync(run) is not { } current)
            return [];

        const string Sql = "SELECT after_sku_id, last_sku_id FROM run_parts ORDER BY after_sku_id";
        List<SkuRange> stored = await session.QueryAsync(Sql, ReadRange);
        if (stored.Count > 0)
            return stored;

        // Version 0.1.0 ticked SKUs in the order of their ids, and may have got some way.
        SkuRange[] parts =
        [
            .. SkuRange
                .PartsOf(run.Total)
                .Where(part => part.LastId > current.Done)
                .Select(part => part with { AfterId = Math.Max(part.AfterId, current.Done) }),
        ];
        await session.ExecuteManyAsync(
            "INSERT INTO run_parts (started_at, after_sku_id, last_sku_id, done, failed) VALUES ($1, $2, $3, 0, 0)",
            parts.Select(part => new object?[] { run.StartedAt.ToUnixTimeMilliseconds(), part.AfterId, part.LastId })
        );
        return [.. parts];
    }

    /// <returns>The SKUs of a part that have no result yet; null if the store no longer has the part.</returns>
    public static async Task<SkuRange?> LeftOfAsync(this Session session, Run run, SkuRange part)
    {
        const string Sql =
            "SELECT after_sku_id + done, last_sku_id FROM run_parts WHERE started_at = $1 AND after_sku_id = $2";
        List<SkuRange> left = await session.QueryAsync(
            Sql,
            ReadRange,
            run.StartedAt.ToUnixTimeMilliseconds(),
            part.AfterId
        );
        return left.Count == 0 ? null : left[0];
    }

    /// <summary>Records a batch, unless its part's cursor is no longer just before it.</summary>
    /// <returns>Whether this call recorded it.</returns>
    public static async Task<bool> CommitBatchAsync(
        this Session session,
        Run run,
        SkuRange part,
        TickFeed feed,
        IReadOnlyList<TickedSku> batch
    )
    {
        if (!await session.TryMoveCursorAsync(run, part, batch))
            return false;

        // An order on record must be in its SKU's pipeline, and a failover may have come since the grains saved.
        StateVersion[] saved = [.. batch.Select(ticked => ticked.Result.Saved).OfType<StateVersion>()];
        if (!await session.Database.HoldsStatesAsync(session, BatchedStorage.StateName, saved))
            throw new StoreUnavailableException("The store has lost states that it had taken.");

        await session.AddFailuresAsync(run.Period, batch);

        // An order of an earlier attempt stands only where this attempt failed, as it does in the grain.
        if (run.Attempt > 1)
            await session.DeleteReplacedOrdersAsync(run.Period, batch);

        await session.AddOrdersAsync(run.Period, feed.Calendar, batch);
        await session.AddGuessedDeliveriesAsync(run, batch);
        await session.MarkPlannedAsync(run.Period, batch[0].Sku.Id, batch[^1].Sku.Id, feed.PoolVersion);
        return true;
    }

    // Those that named their order are on record since they were taken in.
    private static async Task AddGuessedDeliveriesAsync(this Session session, Run run, IReadOnlyList<TickedSku> batch)
    {
        List<(int SkuId, DateOnly Day)> bookedBefore = [];
        List<DeliveryRow> rows = [];
        Dictionary<int, (int Account, int LeadTime)> skus = [];
        foreach ((SkuRow sku, TickResult result) in batch.Where(ticked => ticked.Result.Settled.Length > 0))
        {
            skus[sku.Id] = (result.Order?.Account ?? 0, sku.Item.LeadTime);
            foreach (Settlement day in result.Settled)
            {
                if (run.Attempt > 1 || day.Receipt.Known != day.Receipt.Period)
                    bookedBefore.Add((sku.Id, day.Receipt.Day));
                rows.AddRange(
                    day.Guesses()
                        .Select(order => new DeliveryRow(
                            sku.Id,
                            day.Receipt.Day,
                            order.Placed,
                            DeliveryRows.Guessed,
                            order.Quantity
                        ))
                );
            }
        }

        await session.DeleteDeliveriesAsync(bookedBefore, onlyGuessed: true);
        await session.AddDeliveriesAsync([.. rows], id => skus[id]);
    }

    private static async Task<bool> TryMoveCursorAsync(
        this Session session,
        Run run,
        SkuRange part,
        IReadOnlyList<TickedSku> batch
    )
    {
        const string Sql = """
            UPDATE run_parts SET done = done + $1, failed = failed + $2
            WHERE started_at = $3 AND after_sku_id = $4 AND after_sku_id + done + 1 = $5
            """;
        int failed = batch.Count(ticked => ticked.Failed);
        long startedAt = run.StartedAt.ToUnixTimeMilliseconds();
        return await session.ExecuteAsync(Sql, batch.Count, failed, startedAt, part.AfterId, batch[0].Sku.Id) != 0;
    }

    private static SkuRange ReadRange(DbDataReader row) => new(AfterId: row.GetInt32(0), LastId: row.GetInt32(1));
}
