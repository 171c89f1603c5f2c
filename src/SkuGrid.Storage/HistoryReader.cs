using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

internal sealed record SkuHistory(
    Observation[] Series,
    RetailerForecast[] Forecasts,
    ShopClosures Closures,
    Announcements Announced
);

/// <summary>Lays out SKUs' stored sales by period, as they are known when the given period is planned.</summary>
internal sealed class HistoryReader(PeriodCalendar calendar, HashSet<Period> salesPeriods, Period period)
{
    // One SKU's entries at a time, so that the list grows only once.
    [ThreadStatic]
    private static List<SalesEntry>? decoded;

    private readonly ConcurrentDictionary<string, ShopClosures> closuresByLocation = [];

    private AnnouncementReader? announcements;

    public PeriodCalendar Calendar => calendar;

    public HistoryWindow Window { get; } =
        HistoryWindow.For(calendar, salesPeriods.Count > 0 ? salesPeriods.Min() : null, period);

    public AnnouncementReader Announcements => announcements ??= new(calendar, Window, period);

    public static async Task<HistoryReader> OpenAsync(Session session, Period period)
    {
        PeriodCalendar calendar = await session.CalendarAsync()
            ?? throw new InvalidOperationException("The store holds no input yet.");
        return new(calendar, await session.SalesPeriodsAsync(), period);
    }

    /// <param name="session">The connection.</param>
    /// <param name="skus">In the order of their ids.</param>
    /// <param name="from">Each SKU's first period to read.</param>
    /// <param name="until">The period after the last.</param>
    public async Task<SkuHistory[]> ReadAsync(
        Session session,
        IReadOnlyList<SkuRow> skus,
        Func<SkuRow, Period> from,
        Period until
    ) => [.. skus.Select(await FetchAsync(session, skus, from, until))];

    /// <summary>Reads the same, but leaves laying out each SKU to the caller, who may do so on any thread.</summary>
    public async Task<Func<SkuRow, SkuHistory>> FetchAsync(
        Session session,
        IReadOnlyList<SkuRow> skus,
        Func<SkuRow, Period> from,
        Period until
    )
    {
        int firstId = skus[0].Id;
        int lastId = skus[^1].Id;
        Period earliest = skus.Min(from);
        var blockRows = await session.BlocksAsync(firstId, lastId, earliest, until - 1);
        ILookup<int, byte[]> blocks = blockRows.ToLookup(row => row.SkuId, row => row.Entries);
        DateOnly furthest = calendar.Start(until + OrderCalendar.FurthestLook);
        var dated = await session.ForecastsAsync(firstId, lastId, calendar.Start(earliest), furthest);
        await JudgeClosuresAsync(session, skus);

        Func<SkuRow, Announcements> announcedFor = await Announcements.FetchAsync(session, skus, earliest);
        return sku => LayOut(sku, blocks[sku.Id], dated[sku.Id], announcedFor(sku), from(sku), until);
    }

    private async Task JudgeClosuresAsync(Session session, IReadOnlyList<SkuRow> skus)
    {
        foreach (string location in skus.Select(sku => sku.Item.Id.Location))
        {
            if (closuresByLocation.ContainsKey(location))
                continue;
            Dictionary<Period, int> selling = await session.SellingAsync(location);
            closuresByLocation[location] = ShopClosureRules.Judge(calendar, salesPeriods, selling, period);
        }
    }

    private SkuHistory LayOut(
        SkuRow sku,
        IEnumerable<byte[]> blocks,
        IEnumerable<DatedForecast> dated,
        Announcements announced,
        Period from,
        Period until
    )
    {
        RetailerForecast[] forecasts = RetailerForecast.ByPeriod(dated, calendar);
        ShopClosures closures = closuresByLocation[sku.Item.Id.Location];
        List<SalesEntry> entries = decoded ??= [];
        entries.Clear();
        foreach (byte[] block in blocks)
            SalesBlock.Decode(block, entries);

        ReadOnlySpan<SalesEntry> sales = CollectionsMarshal.AsSpan(entries);
        Observation[] series = Observation.Series(sales, forecasts, sku.Listed, closures.In, calendar, from, until);
        return new(series, forecasts, closures, announced);
    }
}
