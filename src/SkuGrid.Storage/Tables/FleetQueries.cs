using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Which SKUs to list. Whatever is null does not narrow it.</summary>
/// <param name="Search">Part of the item's code, or of its name as in "A at North", in any case of the Latin letters.</param>
/// <param name="Location">A location's whole code.</param>
/// <param name="Group">A group's path; its subgroups are included.</param>
/// <param name="Supplier">A supplier's whole name.</param>
/// <param name="Active">Whether the SKU is active.</param>
internal sealed record SkuFilter(string? Search = null, string? Location = null, string? Group = null, string? Supplier = null, bool? Active = null);

internal sealed record SkuListing(Item Item, Order? LatestOrder);

/// <summary>The fleet in one period: sums over its orders, in units.</summary>
internal sealed record Totals(DateOnly Date, int Orders, int SkusOrdering, double Ordered, double OnHand, double InTransit, double Forecast, double MeanStockoutChance);

/// <summary>Answers about many SKUs from the query tables, without waking their grains.</summary>
internal static class FleetQueries
{
    private static readonly string From = $"""
        FROM skus s LEFT JOIN orders o ON o.period = s.planned_period AND o.sku_id = s.id
        WHERE ($1 = '' OR {Named("$1")}) AND ($2 = 0 OR s.location = $3)
          AND ($4 = '' OR SUBSTR(s.group_path || '/', 1, LENGTH($4)) = $4) AND ($5 = 0 OR s.supplier = $6) AND ($7 = 0 OR s.active = $8)
        """;

    /// <summary>What a list can be sorted by, with its column. No other text enters a statement.</summary>
    public static IReadOnlyDictionary<string, string> SortColumns { get; } = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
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

    public static Task<int> CountSkusAsync(this Session session, SkuFilter filter) => session.SingleAsync($"SELECT COUNT(*) {From}", row => row.GetInt32(0), Values(filter));

    public static Task<List<SkuListing>> ListSkusAsync(this Session session, SkuFilter filter, string sort, bool descending, long skip, int take) => session.QueryAsync(
        $"SELECT s.item, o.detail {From} ORDER BY {SortColumns[sort]} {(descending ? "DESC" : "ASC")} NULLS LAST, s.sku, s.location LIMIT $9 OFFSET $10",
        row => new SkuListing(StoredJson.Read<Item>(row.GetString(0)), row.IsDBNull(1) ? null : StoredJson.Read<Order>(row.GetString(1))),
        [.. Values(filter), take, skip]);

    public static Task<Totals> TotalsAsync(this Session session, Run run) => session.SingleAsync(
        """
        SELECT COUNT(*), COUNT(CASE WHEN quantity > 0 THEN 1 END), SUM(quantity), SUM(on_hand), SUM(in_transit), SUM(forecast), AVG(stockout_chance)
        FROM orders WHERE period = $1
        """,
        row =>
        {
            double Sum(int column) => Math.Round(row.Nullable<double>(column) ?? 0, 5);
            return new Totals(run.Date, row.GetInt32(0), row.GetInt32(1), Sum(2), Sum(3), Sum(4), Sum(5), Sum(6));
        },
        run.Period);

    public static Task<List<Order>> OrdersOfSkuAsync(this Session session, int skuId, int fromPeriod) => session.QueryAsync(
        "SELECT detail FROM orders WHERE sku_id = $1 AND period IN (SELECT period FROM runs WHERE period >= $2) ORDER BY period",
        row => StoredJson.Read<Order>(row.GetString(0)),
        skuId,
        fromPeriod);

    /// <summary>The LIKE pattern for text anywhere in a lowered column, with ! as its escape; empty for no text.</summary>
    public static string Containing(string? text) => text is { Length: > 0 } ? $"%{AsciiLower(text).Replace("!", "!!").Replace("%", "!%").Replace("_", "!_")}%" : "";

    /// <summary>The condition that a parameter from <see cref="Containing"/> matches a SKU's code or, if it has the word for that, its code at its location.</summary>
    public static string Named(string pattern) => $"(LOWER(s.sku) LIKE {pattern} ESCAPE '!' OR ({pattern} LIKE '% at %' AND LOWER(s.sku || ' at ' || s.location) LIKE {pattern} ESCAPE '!'))";

    // As LOWER does on these columns in both databases.
    private static string AsciiLower(string text) => string.Concat(text.Select(character => char.IsAsciiLetter(character) ? char.ToLowerInvariant(character) : character));

    private static object?[] Values(SkuFilter filter) =>
    [
        Containing(filter.Search),
        filter.Location is null ? 0 : 1,
        filter.Location ?? "",
        filter.Group is { Length: > 0 } group ? group.TrimEnd('/') + "/" : "",
        filter.Supplier is null ? 0 : 1,
        filter.Supplier ?? "",
        filter.Active is null ? 0 : 1,
        filter.Active ?? false,
    ];
}
