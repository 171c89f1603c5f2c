using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>How many periods of history to keep, counted back from the latest plan. Null keeps all.</summary>
/// <param name="Orders">For runs, with their orders and failures.</param>
/// <param name="Sales">For sales and the other input. What the fit still reads is kept whatever this says.</param>
internal sealed record Retention(int? Orders = null, int? Sales = null)
{
    public async Task<int> ApplyAsync(Session session)
    {
        await session.LockAsync();
        if (await session.TimelineAsync() is not { Calendar: { } calendar, LatestPlanned: { } latest } || await session.UnfinishedRunAsync() is not null)
            return 0;

        int deleted = 0;
        if (Orders is { } orders)
        {
            // The newest amendment stays, so that ids go on rising, and so do those that a SKU has still to take in.
            deleted += await session.ExecuteAsync(
                "DELETE FROM amendments WHERE known_period <= $1 AND id < (SELECT MAX(id) FROM amendments) AND known_period < (SELECT planned_period FROM skus WHERE skus.id = sku_id)", latest - orders);
            foreach (string table in (string[])["orders", "failures", "runs", "run_totals", "overrides"])
                deleted += await session.ExecuteAsync($"DELETE FROM {table} WHERE period <= $1", latest - orders);
        }

        if (Sales is { } sales && Math.Max(calendar.PeriodOf(DateOnly.FromDateTime(DateTime.UnixEpoch)), latest - Math.Max(sales, HistoryWindow.Longest(calendar))) is var first)
        {
            deleted += await session.ExecuteAsync("DELETE FROM sales WHERE block < $1", SalesBlock.Of(first));
            foreach (string table in (string[])["counts", "open_orders", "open_order_lists"])
                deleted += await session.ExecuteAsync($"DELETE FROM {table} WHERE period < $1", first);
            foreach (string table in (string[])["forecasts", "receipts"])
                deleted += await session.ExecuteAsync($"DELETE FROM {table} WHERE day < $1", calendar.Start(first).DayNumber);
        }

        return deleted;
    }
}
