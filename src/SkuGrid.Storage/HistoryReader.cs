using System.Runtime.InteropServices;
using SkuGrid.Inventory;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

internal sealed record SkuHistory(Observation[] Series, Forecast[] Forecasts, ShopClosures Closures);

/// <summary>Lays out SKUs' stored sales by period, as they are known when the given period is planned.</summary>
internal sealed class HistoryReader(PeriodCalendar calendar, HashSet<int> salesPeriods, int period)
{
    private readonly Dictionary<string, ShopClosures> closures = [];

    public PeriodCalendar Calendar => calendar;

    public HistoryWindow Window { get; } = HistoryWindow.For(calendar, salesPeriods.Count > 0 ? salesPeriods.Min() : null, period);

    public static async Task<HistoryReader> OpenAsync(Session session, int period) =>
        new(await session.CalendarAsync() ?? throw new InvalidOperationException("The store holds no input yet."), await session.SalesPeriodsAsync(), period);

    /// <param name="session">The connection.</param>
    /// <param name="skus">In the order of their ids.</param>
    /// <param name="from">Each SKU's first period to read.</param>
    /// <param name="until">The period after the last.</param>
    public async Task<SkuHistory[]> ReadAsync(Session session, IReadOnlyList<SkuRow> skus, Func<SkuRow, int> from, int until)
    {
        (int firstId, int lastId, int earliest) = (skus[0].Id, skus[^1].Id, skus.Min(from));
        ILookup<int, byte[]> blocks = (await session.BlocksAsync(firstId, lastId, earliest, until - 1)).ToLookup(row => row.SkuId, row => row.Entries);
        ILookup<int, DatedForecast> dated = await session.ForecastsAsync(firstId, lastId, calendar.Start(earliest), calendar.Start(until + 2 * Projection.MaxLeadTime));
        foreach (string location in skus.Select(sku => sku.Item.Id.Location).Where(location => !closures.ContainsKey(location)))
            closures[location] = LocationRows.Judge(calendar, salesPeriods, await session.SellingAsync(location), period);

        List<SalesEntry> entries = [];
        return
        [
            .. skus.Select(sku =>
            {
                entries.Clear();
                foreach (byte[] block in blocks[sku.Id])
                    SalesBlock.Decode(block, entries);
                (Forecast[] forecasts, ShopClosures shop) = (Forecast.ByPeriod(dated[sku.Id], calendar), closures[sku.Item.Id.Location]);
                return new SkuHistory(Observation.Series(CollectionsMarshal.AsSpan(entries), forecasts, sku.Listed, shop.In, calendar, from(sku), until), forecasts, shop);
            }),
        ];
    }
}
