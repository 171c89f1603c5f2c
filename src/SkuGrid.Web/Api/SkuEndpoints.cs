using SkuGrid.Contracts;
using SkuGrid.Grains;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

internal sealed record SkuSummary(ItemRow Item, Order? LatestOrder, string Class);

internal sealed record SkuPage(int Total, int Page, int PageSize, IEnumerable<SkuSummary> Skus);

/// <param name="Item">The settings that the next tick will use.</param>
/// <param name="State">What the grain holds; absent before its first tick.</param>
internal sealed record SkuDetail(ItemRow Item, SkuStatus? State);

internal sealed record SalesPoint(DateOnly Date, Trading Trading, double Sold, double Returned, bool? InStock);

internal sealed record SkuPast(IEnumerable<SalesPoint> Sales, IEnumerable<Order> Orders);

/// <summary>Codes travel in the query, where a slash or a dot in one stays text.</summary>
internal static class SkuEndpoints
{
    private static string SortColumnNames => string.Join(", ", ListWindow.SortColumns.Keys);

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/skus", ListAsync)
            .WithSummary(
                $"A page of SKUs with their latest orders. Sort by {SortColumnNames}; "
                    + "a leading minus reverses, and match puts the shortest codes first."
            );
        api.MapGet("/skus/state", StateAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("One SKU's live state and the reasons for its order, from its grain.");
        api.MapGet("/skus/history", HistoryAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("One SKU's sales and orders in the last periods.");
        api.MapGet("/skus/forecast", ForecastAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("One SKU's forecast with its quantiles, from the period last planned on.");
    }

    /// <summary>
    /// Looks in the table first, so that asking for unknown codes cannot fill the cluster with empty grains.
    /// </summary>
    public static async Task<SkuRow> FindAsync(Inquiry store, string sku, string? location)
    {
        OptionChecks.RefuseNul(sku, nameof(sku));
        OptionChecks.RefuseNul(location, nameof(location));

        var id = new SkuId(sku, location ?? "");
        Dictionary<SkuId, SkuRow> found = await store.ReadAsync(session => session.SkusAsync([id]));
        return found.GetValueOrDefault(id)
            ?? throw new RefusalException(StatusCodes.Status404NotFound, $"There is no SKU '{id}'.");
    }

    private static Task<SkuPage> ListAsync(
        Inquiry store,
        string? search,
        string? location,
        string? group,
        string? supplier,
        bool? active,
        string? @class,
        bool? dead,
        string sort = "sku",
        int page = 1,
        int pageSize = 100
    )
    {
        SkuFilter filter = new SkuFilter(search, location, group, supplier, active, @class, dead ?? false).Checked();
        long skip = Parameters.RowsBefore(page, pageSize);
        (string column, bool descending) = SortOrder.Parse(sort);
        if (!ListWindow.SortColumns.ContainsKey(column))
            throw new InputException("sort", $"choose from {SortColumnNames}.");

        return store.ReadAsync(async session =>
        {
            int total = await session.CountSkusAsync(filter);
            List<SkuListing> rows = await session.ListSkusAsync(filter, new(column, descending, skip, pageSize));
            IEnumerable<SkuSummary> skus = rows.Select(row => new SkuSummary(
                ItemRow.Of(row.Item),
                row.LatestOrder,
                row.Class
            ));
            return new SkuPage(total, page, pageSize, skus);
        });
    }

    public static async Task<SkuPast> HistoryAsync(string sku, string? location, Inquiry store, int periods = 120)
    {
        if (periods is < 1 or > ApiLimits.HistoryPeriods)
            throw new InputException("periods", $"it must be from 1 to {ApiLimits.HistoryPeriods}.");

        SkuRow row = await FindAsync(store, sku, location);
        return await store.ReadAsync(session => ReadPastAsync(session, row, periods));
    }

    /// <summary>One SKU's history from a period up to, and without, another.</summary>
    public static async Task<SkuHistory> ReadHistoryAsync(Session session, SkuRow sku, Period from, Period until)
    {
        HistoryReader reader = await HistoryReader.OpenAsync(session, until);
        SkuHistory[] histories = await reader.ReadAsync(session, [sku], _ => from, until);
        return histories[0];
    }

    private static async Task<PeriodForecast[]> ForecastAsync(
        string sku,
        string? location,
        Inquiry store,
        IGrainFactory grains,
        Outlooks outlooks,
        int periods = PeriodForecast.UsualPeriods
    )
    {
        if (periods is < 1 or > PeriodForecast.MostPeriods)
            throw new InputException("periods", $"it must be from 1 to {PeriodForecast.MostPeriods}.");

        SkuRow row = await FindAsync(store, sku, location);
        SkuState? state = await grains.StateOfAsync(row.Item.Id);
        PeriodForecast[]? forecast = state is null ? null : await outlooks.ForecastAsync(store, row, state, periods);
        return forecast
            ?? throw new RefusalException(
                StatusCodes.Status409Conflict,
                "There is no forecast until the next tick, since the SKU is new or past input was corrected."
            );
    }

    private static async Task<SkuDetail> StateAsync(string sku, string? location, Inquiry store, IGrainFactory grains)
    {
        SkuRow row = await FindAsync(store, sku, location);
        SkuStatus? state = await grains.GetSku(sku, location ?? "").GetStatus();
        return new SkuDetail(ItemRow.Of(row.Item), state);
    }

    private static async Task<SkuPast> ReadPastAsync(Session session, SkuRow sku, int periods)
    {
        Timeline timeline = await session.TimelineAsync();
        if (timeline.Calendar is not { } calendar || EndOfHistory(timeline) is not { } until)
            return new SkuPast([], []);

        Period earliest = until - periods;
        Period listed = Period.Earlier(sku.Listed ?? until, until);
        Period from = Period.Later(listed, earliest);
        SkuHistory history = await ReadHistoryAsync(session, sku, from, until);
        IEnumerable<SalesPoint> sales = history.Series.Select((seen, i) => PointOf(seen, calendar.Start(from + i)));
        List<Order> orders = await session.OrdersOfSkuAsync(sku.Id, earliest);
        return new SkuPast(sales, orders);
    }

    /// <summary>The later of the period after the last sales and the latest one planned; null without either.</summary>
    private static Period? EndOfHistory(Timeline timeline)
    {
        Period?[] ends = [timeline.LastSales + 1, timeline.LatestPlanned];
        return ends.Max();
    }

    private static SalesPoint PointOf(Observation seen, DateOnly date) =>
        new(date, seen.Trading, seen.Sold, seen.Returned, seen.InStock);
}
