using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Which SKUs to list. Whatever is null does not narrow it.</summary>
/// <param name="Search">
/// Part of the item's code, or of its name as in "A at North", in any case of the Latin letters.
/// </param>
/// <param name="Location">A location's whole code.</param>
/// <param name="Group">A group's path; its subgroups are included.</param>
/// <param name="Supplier">A supplier's whole name.</param>
/// <param name="Active">Whether the SKU is active.</param>
internal sealed record SkuFilter(
    string? Search = null,
    string? Location = null,
    string? Group = null,
    string? Supplier = null,
    bool? Active = null
);

internal sealed record SkuListing(Item Item, Order? LatestOrder);

/// <summary>The fleet in one period: sums over its orders, in units.</summary>
internal sealed record Totals(
    DateOnly Date,
    int Orders,
    int SkusOrdering,
    double Ordered,
    double OnHand,
    double InTransit,
    double Forecast,
    double MeanStockoutChance
);

/// <summary>Answers about many SKUs from the query tables, without waking their grains.</summary>
internal static class FleetQueries
{
    private const int DecimalsOfTotals = 5;

    // The parameters are those of FilterValues. The first on each line can switch that line's condition off.
    private static readonly string FromFiltered = $"""
        FROM skus s LEFT JOIN orders o ON o.period = s.planned_period AND o.sku_id = s.id
        WHERE ($1 = '' OR {SqlText.MatchesSkuName("$1")})
          AND ($2 = 0 OR s.location = $3)
          AND ($4 = '' OR SUBSTR(s.group_path || '/', 1, LENGTH($4)) = $4)
          AND ($5 = 0 OR s.supplier = $6)
          AND ($7 = 0 OR s.active = $8)
        """;

    /// <summary>What a list can be sorted by, with its column. No other text enters a statement.</summary>
    public static IReadOnlyDictionary<string, string> SortColumns { get; } =
        new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
        {
            ["sku"] = "s.sku",
            ["match"] = "LENGTH(s.sku)",
            ["location"] = "s.location",
            ["group"] = "s.group_path",
            ["supplier"] = "s.supplier",
            ["quantity"] = "o.quantity",
            ["onHand"] = "o.on_hand",
            ["inTransit"] = "o.in_transit",
            ["forecast"] = "o.forecast",
            ["stockoutChance"] = "o.stockout_chance",
        };

    public static Task<int> CountSkusAsync(this Session session, SkuFilter filter) =>
        session.SingleAsync($"SELECT COUNT(*) {FromFiltered}", row => row.GetInt32(0), FilterValues(filter));

    public static Task<List<SkuListing>> ListSkusAsync(
        this Session session,
        SkuFilter filter,
        string sort,
        bool descending,
        long skip,
        int take
    )
    {
        string sql = $"""
            SELECT s.item, o.detail
            {FromFiltered}
            ORDER BY {SortColumns[sort]} {SqlText.Direction(descending)}, s.sku, s.location
            LIMIT $9 OFFSET $10
            """;
        return session.QueryAsync(sql, ReadListing, [.. FilterValues(filter), take, skip]);
    }

    public static Task<Totals> TotalsAsync(this Session session, Run run)
    {
        const string Sql = """
            SELECT COUNT(*), COUNT(CASE WHEN quantity > 0 THEN 1 END),
              SUM(quantity), SUM(on_hand), SUM(in_transit), SUM(forecast), AVG(stockout_chance)
            FROM orders WHERE period = $1
            """;
        return session.SingleAsync(Sql, row => ReadTotals(row, run.Date), run.Period);
    }

    /// <summary>One SKU's orders from a period on, oldest first.</summary>
    public static Task<List<Order>> OrdersOfSkuAsync(this Session session, int skuId, Period fromPeriod)
    {
        const string Sql = """
            SELECT detail FROM orders
            WHERE sku_id = $1 AND period IN (SELECT period FROM runs WHERE period >= $2)
            ORDER BY period
            """;
        return session.QueryAsync(Sql, row => row.GetOrder(0), skuId, fromPeriod);
    }

    private static object?[] FilterValues(SkuFilter filter)
    {
        static int IsGiven(object? value) => value is null ? 0 : 1;

        string groupPrefix = string.IsNullOrEmpty(filter.Group) ? "" : filter.Group.TrimEnd('/') + "/";
        return
        [
            SqlText.Containing(filter.Search),
            IsGiven(filter.Location),
            filter.Location ?? "",
            groupPrefix,
            IsGiven(filter.Supplier),
            filter.Supplier ?? "",
            IsGiven(filter.Active),
            filter.Active ?? false,
        ];
    }

    private static SkuListing ReadListing(DbDataReader row) =>
        new(Item: row.GetItem(0), LatestOrder: row.IsDBNull(1) ? null : row.GetOrder(1));

    private static Totals ReadTotals(DbDataReader row, DateOnly date)
    {
        // A sum or mean over no orders is NULL.
        double Rounded(int column) => Math.Round(row.Nullable<double>(column) ?? 0, DecimalsOfTotals);

        return new Totals(
            date,
            Orders: row.GetInt32(0),
            SkusOrdering: row.GetInt32(1),
            Ordered: Rounded(2),
            OnHand: Rounded(3),
            InTransit: Rounded(4),
            Forecast: Rounded(5),
            MeanStockoutChance: Rounded(6)
        );
    }
}
