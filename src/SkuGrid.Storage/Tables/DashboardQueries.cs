using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The sums of one run. <c>Sold</c> and <c>Lost</c> are those of the period before.</summary>
internal sealed record RunTotals(Period Period, int Ordering, double Ordered, double OnHand, double Sold, double Lost);

internal sealed record AlertCount(Alert Alert, int Count, double AtStake);

internal sealed record SupplierTotal(string Supplier, int Lines, double Units);

/// <summary>Which orders of a period to list. Whatever is null or false does not narrow it.</summary>
internal sealed record OrderFilter(
    Period Period,
    string? Search = null,
    string? Supplier = null,
    bool OnlyPlaced = false,
    bool OnlyAlerts = false,
    Alert? Alert = null,
    bool OnlyOverridden = false
);

/// <summary>What the dashboard asks of the query tables.</summary>
internal static class DashboardQueries
{
    /// <summary>What a page of orders can be sorted by, with its column.</summary>
    public static IReadOnlyDictionary<string, string> SortColumns { get; } =
        new Dictionary<string, string>(FleetQueries.SortColumns) { ["atStake"] = "o.at_stake" };

    /// <summary>The latest runs' sums, oldest first.</summary>
    public static async Task<RunTotals[]> RunTotalsAsync(this Session session, int count)
    {
        const string Sql = """
            SELECT period, ordering, ordered, on_hand, sold, lost
            FROM run_totals
            ORDER BY period DESC LIMIT $1
            """;
        List<RunTotals> newestFirst = await session.QueryAsync(Sql, ReadRunTotals, count);
        return [.. newestFirst.OrderBy(totals => totals.Period)];
    }

    /// <summary>A period's kinds of alert, the one with most at stake first.</summary>
    public static Task<List<AlertCount>> AlertCountsAsync(this Session session, Period period)
    {
        const string Sql = """
            SELECT alert, COUNT(*), SUM(at_stake)
            FROM orders
            WHERE period = $1 AND at_stake IS NOT NULL
            GROUP BY alert
            ORDER BY SUM(at_stake) DESC
            """;
        return session.QueryAsync(Sql, ReadAlertCount, period);
    }

    public static Task<List<Order>> MostAtStakeAsync(this Session session, Period period, int count)
    {
        const string Sql = """
            SELECT detail FROM orders
            WHERE period = $1 AND at_stake IS NOT NULL
            ORDER BY at_stake DESC LIMIT $2
            """;
        return session.QueryAsync(Sql, row => row.GetOrder(0), period, count);
    }

    public static Task<List<SupplierTotal>> SupplierTotalsAsync(this Session session, OrderFilter filter)
    {
        string sql = $"""
            SELECT s.supplier, COUNT(*), SUM(o.quantity)
            {FromFiltered(filter)}
            GROUP BY s.supplier
            ORDER BY s.supplier
            """;
        return session.QueryAsync(sql, ReadSupplierTotal, FilterValues(filter));
    }

    /// <summary>A page of orders, each with its SKU's present supplier. Only that page's details are read.</summary>
    public static Task<List<Order>> OrderPageAsync(
        this Session session,
        OrderFilter filter,
        bool bySupplier,
        string sort,
        bool descending,
        long skip,
        int take
    )
    {
        string OrderBy(string table, string sortKey)
        {
            string supplierFirst = bySupplier ? $"{table}.supplier, " : "";
            return $"ORDER BY {supplierFirst}{sortKey} {SqlText.Direction(descending)}, {table}.sku, {table}.location";
        }

        string sql = $"""
            SELECT (SELECT detail FROM orders WHERE period = $1 AND sku_id = page.id), page.supplier
            FROM (
              SELECT s.id, s.supplier, s.sku, s.location, {SortColumns[sort]} AS sorted
              {FromFiltered(filter)}
              {OrderBy("s", "sorted")}
              LIMIT $5 OFFSET $6
            ) page
            {OrderBy("page", "page.sorted")}
            """;
        return session.QueryAsync(
            sql,
            row => row.GetOrder(0) with { Supplier = row.GetString(1) },
            [.. FilterValues(filter), take, skip]
        );
    }

    /// <summary>The FROM and WHERE clauses for a filter, with the parameters of <see cref="FilterValues"/>.</summary>
    private static string FromFiltered(OrderFilter filter)
    {
        const string IsOverridden = "o.sku_id IN (SELECT sku_id FROM overrides WHERE period = $1)";

        // Every parameter is named whatever the filter, since PostgreSQL must know the type of each.
        List<string> conditions =
        [
            "o.period = $1",
            string.IsNullOrEmpty(filter.Search) ? "$2 = ''" : MatchesSearch("$2"),
            filter.Supplier is null ? "$3 = ''" : "s.supplier = $3",
            filter.Alert is null ? "$4 = ''" : "o.alert = $4",
        ];
        if (filter.OnlyAlerts || filter.Alert is not null)
            conditions.Add("o.at_stake IS NOT NULL");
        if (filter.OnlyOverridden)
            conditions.Add(IsOverridden);
        if (filter.OnlyPlaced)
            conditions.Add($"(o.quantity > 0 OR {IsOverridden})");
        return "FROM orders o JOIN skus s ON s.id = o.sku_id WHERE " + string.Join(" AND ", conditions);
    }

    private static string MatchesSearch(string parameter)
    {
        string name = SqlText.MatchesSkuName(parameter);
        string location = SqlText.Matches("s.location", parameter);
        string group = SqlText.Matches("s.group_path", parameter);
        return $"({name} OR {location} OR {group})";
    }

    private static object?[] FilterValues(OrderFilter filter) =>
        [
            filter.Period,
            SqlText.Containing(filter.Search),
            filter.Supplier ?? "",
            StoredNames.Alerts.NameOrNull(filter.Alert) ?? "",
        ];

    private static RunTotals ReadRunTotals(DbDataReader row) =>
        new(
            Period: row.GetPeriod(0),
            Ordering: row.GetInt32(1),
            Ordered: row.GetDouble(2),
            OnHand: row.GetDouble(3),
            Sold: row.GetDouble(4),
            Lost: row.GetDouble(5)
        );

    private static AlertCount ReadAlertCount(DbDataReader row) =>
        new(Alert: StoredNames.Alerts.Member(row.GetString(0)), Count: row.GetInt32(1), AtStake: row.GetDouble(2));

    private static SupplierTotal ReadSupplierTotal(DbDataReader row) =>
        new(Supplier: row.GetString(0), Lines: row.GetInt32(1), Units: row.GetDouble(2));
}
