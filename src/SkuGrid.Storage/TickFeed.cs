using System.Runtime.InteropServices;
using SkuGrid.Inventory;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Reads, a batch of SKUs at a time, what their grains need for one run.</summary>
internal sealed class TickFeed(Run run, PeriodCalendar calendar, HashSet<int> salesPeriods, bool hasOpenOrders)
{
    public static async Task<TickFeed> OpenAsync(Session session, Run run) => new(
        run,
        await session.CalendarAsync() ?? throw new InvalidOperationException("A store with a run has a calendar."),
        await session.SalesPeriodsAsync(),
        (await session.QueryAsync("SELECT period FROM open_order_lists WHERE period = $1", row => 0, run.Period)).Count > 0);

    public async Task<(SkuRow Sku, TickInput Input)[]> ReadAsync(Session session, int afterId, int count)
    {
        List<SkuRow> skus = await session.SkusAfterAsync(afterId, count);
        (int firstId, int lastId, int from) = (skus[0].Id, skus[^1].Id, skus.Min(HistoryStart));
        ILookup<int, byte[]> blocks = (await session.BlocksAsync(firstId, lastId, from, run.Period - 1)).ToLookup(row => row.SkuId, row => row.Entries);
        ILookup<int, DatedForecast> forecasts = await session.ForecastsAsync(firstId, lastId, calendar.Start(from), calendar.Start(run.Period + 2 * Projection.MaxLeadTime));

        // A count that came after its period was planned is taken in by the next tick.
        List<(int Id, StockCount Count)> counts = [];
        foreach (int period in await session.QueryAsync("SELECT period FROM runs WHERE period >= $1 ORDER BY period", row => row.GetInt32(0), skus.Min(sku => sku.Planned ?? run.Period)))
        {
            counts.AddRange(await session.QueryAsync(
                "SELECT sku_id, on_hand FROM counts WHERE period = $1 AND sku_id BETWEEN $2 AND $3", row => (row.GetInt32(0), new StockCount(period, row.GetDouble(1))), period, firstId, lastId));
        }

        ILookup<int, StockCount> countsById = counts.ToLookup(row => row.Id, row => row.Count);
        ILookup<int, OpenOrder> open = (await session.QueryAsync(
            "SELECT sku_id, due_period, quantity FROM open_orders WHERE period = $1 AND sku_id BETWEEN $2 AND $3 ORDER BY sku_id, due_period",
            row => (Id: row.GetInt32(0), Order: new OpenOrder(row.GetInt32(1), row.GetDouble(2))),
            run.Period,
            firstId,
            lastId)).ToLookup(row => row.Id, row => row.Order);

        return
        [
            .. skus.Select(sku => (sku, new TickInput
            {
                Calendar = calendar,
                Period = run.Period,
                Attempt = run.Attempt,
                Item = sku.Item,
                History = History(sku, blocks[sku.Id]),
                Refit = sku.Refit,
                Counts = [.. countsById[sku.Id]],
                OpenOrders = hasOpenOrders ? [.. open[sku.Id]] : null,
                Forecasts = Forecast.ByPeriod(forecasts[sku.Id], calendar),
            })),
        ];
    }

    // A refit reads the window of the fit, and at least the periods in the SKU's stock book.
    private int HistoryStart(SkuRow sku) => !sku.Refit && sku.Planned is { } planned
        ? planned
        : Math.Min(Math.Max(sku.Listed ?? run.Period, run.Period - HistoryWindow.Longest(calendar)), sku.Planned - Shelf.Periods ?? run.Period);

    private Observation[] History(SkuRow sku, IEnumerable<byte[]> blocks)
    {
        List<SalesEntry> entries = [];
        foreach (byte[] block in blocks)
            SalesBlock.Decode(block, entries);
        return Observation.Series(CollectionsMarshal.AsSpan(entries), sku.Listed, period => salesPeriods.Contains(period) ? Trading.Open : Trading.Missing, calendar, HistoryStart(sku), run.Period);
    }
}
