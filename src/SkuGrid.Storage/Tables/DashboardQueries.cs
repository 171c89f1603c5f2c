using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>The sums of one run. <c>Sold</c> and <c>Lost</c> are those of the period before.</summary>
internal sealed record RunTotals(int Period, int Ordering, double Ordered, double OnHand, double Sold, double Lost);

internal sealed record AlertCount(Alert Alert, int Count, double AtStake);

internal sealed record SupplierTotal(string Supplier, int Lines, double Units);

/// <summary>Which orders of a period to list. Whatever is null or false does not narrow it.</summary>
internal sealed record OrderFilter(int Period, string? Search = null, string? Supplier = null, bool OnlyPlaced = false, bool OnlyAlerts = false, Alert? Alert = null, bool OnlyOverridden = false);

/// <summary>What the dashboard asks of the query tables.</summary>
internal static class DashboardQueries
{
    public static IReadOnlyDictionary<string, string> SortColumns { get; } = new Dictionary<string, string>(FleetQueries.SortColumns) { ["atStake"] = "o.at_stake" };

    /// <summary>The latest runs' sums, oldest first.</summary>
    public static async Task<RunTotals[]> RunTotalsAsync(this Session session, int count) => [.. (await session.QueryAsync(
        "SELECT period, ordering, ordered, on_hand, sold, lost FROM run_totals ORDER BY period DESC LIMIT $1",
        row => new RunTotals(row.GetInt32(0), row.GetInt32(1), row.GetDouble(2), row.GetDouble(3), row.GetDouble(4), row.GetDouble(5)),
        count)).OrderBy(totals => totals.Period)];

    public static Task<List<AlertCount>> AlertCountsAsync(this Session session, int period) => session.QueryAsync(
        "SELECT alert, COUNT(*), SUM(at_stake) FROM orders WHERE period = $1 AND at_stake IS NOT NULL GROUP BY alert ORDER BY 3 DESC",
        row => new AlertCount(Enum.Parse<Alert>(row.GetString(0)), row.GetInt32(1), row.GetDouble(2)),
        period);

    public static Task<List<Order>> MostAtStakeAsync(this Session session, int period, int count) => session.QueryAsync(
        "SELECT detail FROM orders WHERE period = $1 AND at_stake IS NOT NULL ORDER BY at_stake DESC LIMIT $2", row => StoredJson.Read<Order>(row.GetString(0)), period, count);

    public static Task<List<SupplierTotal>> SupplierTotalsAsync(this Session session, OrderFilter filter) => session.QueryAsync(
        $"SELECT s.supplier, COUNT(*), SUM(o.quantity) {From(filter)} GROUP BY s.supplier ORDER BY s.supplier", row => new SupplierTotal(row.GetString(0), row.GetInt32(1), row.GetDouble(2)), Values(filter));

    /// <summary>A page of orders, each with its SKU's present supplier. Only that page's details are read.</summary>
    public static Task<List<Order>> OrderPageAsync(this Session session, OrderFilter filter, bool bySupplier, string sort, bool descending, long skip, int take)
    {
        string Order(string supplier, string key, string rest) => $"{(bySupplier ? supplier + ", " : "")}{key} {(descending ? "DESC" : "ASC")} NULLS LAST, {rest}";
        return session.QueryAsync(
            $"""
            SELECT (SELECT detail FROM orders WHERE period = $1 AND sku_id = page.id), page.supplier
            FROM (SELECT s.id, s.supplier, s.sku, s.location, {SortColumns[sort]} AS sorted {From(filter)} ORDER BY {Order("s.supplier", "sorted", "s.sku, s.location")} LIMIT $5 OFFSET $6) page
            ORDER BY {Order("page.supplier", "page.sorted", "page.sku, page.location")}
            """,
            row => StoredJson.Read<Order>(row.GetString(0)) with { Supplier = row.GetString(1) },
            [.. Values(filter), take, skip]);
    }

    // Every parameter is named whatever the filter, since PostgreSQL must know the type of each.
    private static string From(OrderFilter filter) => "FROM orders o JOIN skus s ON s.id = o.sku_id WHERE o.period = $1"
        + (filter.Search is { Length: > 0 } ? $" AND ({FleetQueries.Named("$2")} OR LOWER(s.location) LIKE $2 ESCAPE '!' OR LOWER(s.group_path) LIKE $2 ESCAPE '!')" : " AND $2 = ''")
        + (filter.Supplier is null ? " AND $3 = ''" : " AND s.supplier = $3")
        + (filter.Alert is null ? " AND $4 = ''" : " AND o.alert = $4")
        + (filter.OnlyAlerts || filter.Alert is not null ? " AND o.at_stake IS NOT NULL" : "")
        + (filter.OnlyOverridden ? " AND o.sku_id IN (SELECT sku_id FROM overrides WHERE period = $1)" : "")
        + (filter.OnlyPlaced ? " AND (o.quantity > 0 OR o.sku_id IN (SELECT sku_id FROM overrides WHERE period = $1))" : "");

    private static object?[] Values(OrderFilter filter) => [filter.Period, FleetQueries.Containing(filter.Search), filter.Supplier ?? "", filter.Alert?.ToString() ?? ""];
}
