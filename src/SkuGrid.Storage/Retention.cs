using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>How many periods of history to keep, counted back from the latest plan. Null keeps all.</summary>
/// <param name="Orders">For runs, with their orders and failures.</param>
/// <param name="Sales">For sales and the other input. What the fit still reads is kept whatever this says.</param>
internal sealed record Retention(int? Orders = null, int? Sales = null)
{
    private static readonly string[] RunTables =
    [
        "orders",
        "failures",
        "runs",
        "run_totals",
        "stock_sums",
        "overrides",
        "purchase_orders",
    ];
    private static readonly string[] InputTablesByPeriod =
    [
        "counts",
        "counted_lots",
        "open_orders",
        "open_order_lists",
    ];
    private static readonly string[] InputTablesByDay = ["forecasts", "receipts", "deliveries", "waste"];

    public bool KeepsAll => Orders is null && Sales is null;

    /// <summary>Deletes what is older. Before the first plan, and during a tick, it does nothing.</summary>
    /// <returns>How many rows were deleted.</returns>
    public async Task<int> ApplyAsync(Session session)
    {
        await session.LockAsync();
        Timeline timeline = await session.TimelineAsync();
        if (timeline.Calendar is not { } calendar || timeline.LatestPlanned is not { } latestPlanned)
            return 0;
        if (await session.UnfinishedRunAsync() is not null)
            return 0;

        int deleted = 0;
        if (Orders is { } periodsOfOrders)
            deleted += await DeleteRunsThroughAsync(session, latestPlanned - periodsOfOrders);
        if (Sales is { } periodsOfSales)
        {
            Period firstKept = RetentionRules.FirstInputKept(periodsOfSales, latestPlanned, calendar);
            deleted += await DeleteInputBeforeAsync(session, firstKept, calendar);
        }

        return deleted;
    }

    private static async Task<int> DeleteRunsThroughAsync(Session session, Period period)
    {
        // The newest amendment stays, so that ids go on rising, and so do those that a SKU has still to take in.
        const string Sql = """
            DELETE FROM amendments
            WHERE known_period <= $1
              AND id < (SELECT MAX(id) FROM amendments)
              AND known_period < (SELECT planned_period FROM skus WHERE skus.id = sku_id)
            """;
        int deleted = await session.ExecuteAsync(Sql, period);
        foreach (string table in RunTables)
            deleted += await session.ExecuteAsync($"DELETE FROM {table} WHERE period <= $1", period);
        return deleted;
    }

    private static async Task<int> DeleteInputBeforeAsync(Session session, Period period, PeriodCalendar calendar)
    {
        int deleted = await session.ExecuteAsync("DELETE FROM sales WHERE block < $1", SalesBlock.Of(period));
        foreach (string table in InputTablesByPeriod)
            deleted += await session.ExecuteAsync($"DELETE FROM {table} WHERE period < $1", period);

        int day = calendar.Start(period).DayNumber;
        foreach (string table in InputTablesByDay)
            deleted += await session.ExecuteAsync($"DELETE FROM {table} WHERE day < $1", day);
        deleted += await session.ExecuteAsync("DELETE FROM promotions WHERE last_day < $1", day);
        return deleted;
    }
}
