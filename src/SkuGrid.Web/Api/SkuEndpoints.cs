using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Web;

internal sealed record SkuSummary(ItemRow Item, Order? LatestOrder);

internal sealed record SkuPage(int Total, int Page, int PageSize, IEnumerable<SkuSummary> Skus);

/// <param name="Item">The settings that the next tick will use.</param>
/// <param name="State">What the grain holds; absent before its first tick.</param>
internal sealed record SkuDetail(ItemRow Item, SkuStatus? State);

internal sealed record SalesPoint(DateOnly Date, Trading Trading, double Sold, double Returned, bool? InStock);

internal sealed record SkuPast(IEnumerable<SalesPoint> Sales, IEnumerable<Order> Orders);

/// <summary>Codes travel in the query, where a slash or a dot in one stays text.</summary>
internal static class SkuEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/skus", ListAsync).WithSummary($"A page of SKUs with their latest orders. Sort by {string.Join(", ", FleetQueries.SortColumns.Keys)}; a leading minus reverses, and match puts the shortest codes first.");
        api.MapGet("/skus/state", StateAsync).ProducesProblem(StatusCodes.Status404NotFound).WithSummary("One SKU's live state and the reasons for its order, from its grain.");
        api.MapGet("/skus/history", HistoryAsync).ProducesProblem(StatusCodes.Status404NotFound).WithSummary("One SKU's sales and orders in the last periods.");
    }

    public static long Skip(int page, int pageSize) => page < 1 ? throw new InputException("page", "it counts from 1.")
        : pageSize is < 1 or > ApiLimits.PageSize ? throw new InputException("pageSize", $"it must be from 1 to {ApiLimits.PageSize}.")
        : (page - 1L) * pageSize;

    /// <summary>Looks in the table first, so that asking for unknown codes cannot fill the cluster with empty grains.</summary>
    public static async Task<SkuRow> FindAsync(Database database, string sku, string? location)
    {
        var id = new SkuId(Text(sku, nameof(sku)) ?? "", Text(location, nameof(location)) ?? "");
        return (await database.ReadAsync(session => session.SkusAsync([id]))).GetValueOrDefault(id) ?? throw new RefusalException(StatusCodes.Status404NotFound, $"There is no SKU '{id}'.");
    }

    public static string? Text(string? text, string name) => text?.Contains('\0') == true ? throw new InputException(name, "it holds a NUL character.") : text;

    public static Task<SkuPage> ListAsync(Database database, string? search, string? location, string? group, string? supplier, bool? active, string sort = "sku", int page = 1, int pageSize = 100)
    {
        var filter = new SkuFilter(Text(search, nameof(search)), Text(location, nameof(location)), Text(group, nameof(group)), Text(supplier, nameof(supplier)), active);
        (long skip, string column) = (Skip(page, pageSize), sort.TrimStart('-'));
        if (!FleetQueries.SortColumns.ContainsKey(column))
            throw new InputException("sort", $"choose from {string.Join(", ", FleetQueries.SortColumns.Keys)}.");
        return database.ReadAsync(async session => new SkuPage(
            await session.CountSkusAsync(filter),
            page,
            pageSize,
            (await session.ListSkusAsync(filter, column, sort.StartsWith('-'), skip, pageSize)).Select(row => new SkuSummary(ItemRow.Of(row.Item), row.LatestOrder))));
    }

    private static async Task<SkuDetail> StateAsync(string sku, string? location, Database database, IGrainFactory grains) =>
        new(ItemRow.Of((await FindAsync(database, sku, location)).Item), await grains.GetSku(sku, location ?? "").GetStatus());

    public static async Task<SkuPast> HistoryAsync(string sku, string? location, Database database, int periods = 120)
    {
        if (periods is < 1 or > ApiLimits.HistoryPeriods)
            throw new InputException("periods", $"it must be from 1 to {ApiLimits.HistoryPeriods}.");
        SkuRow row = await FindAsync(database, sku, location);
        return await database.ReadAsync(async session =>
        {
            Timeline timeline = await session.TimelineAsync();
            if (timeline.Calendar is not { } calendar || ((int?[])[timeline.LastSales + 1, timeline.LatestPlanned]).Max() is not { } until)
                return new SkuPast([], []);
            int from = Math.Clamp(row.Listed ?? until, until - periods, until);
            SkuHistory[] history = await (await HistoryReader.OpenAsync(session, until)).ReadAsync(session, [row], _ => from, until);
            return new(
                history[0].Series.Select((seen, i) => new SalesPoint(calendar.Start(from + i), seen.Trading, seen.Sold, seen.Returned, seen.InStock)),
                await session.OrdersOfSkuAsync(row.Id, until - periods));
        });
    }
}
