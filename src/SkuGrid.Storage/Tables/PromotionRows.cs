using System.Data.Common;
using SkuGrid.Planning.Announcing;

namespace SkuGrid.Storage;

/// <summary>The SKUs' promotions and prices.</summary>
internal static class PromotionRows
{
    /// <summary>The last day that has a promotion or a price; null if none has.</summary>
    public static Task<DateOnly?> LastPromotedDayAsync(this Session session) =>
        session.SingleAsync<DateOnly?>("SELECT MAX(last_day) FROM promotions", row =>
            row.IsDBNull(0) ? null : row.GetDay(0)
        );

    /// <summary>Every SKU of a location, with its spans that have a price and end on or after a day.</summary>
    public static async Task<IEnumerable<(string Group, PromotionSpan[] Spans)>> PricesAtAsync(
        this Session session,
        string location,
        DateOnly since
    )
    {
        const string Sql = """
            SELECT s.id, p.first_day, p.last_day, p.kind, p.price, s.group_path FROM skus s
            LEFT JOIN promotions p ON p.sku_id = s.id AND p.last_day >= $2 AND p.price IS NOT NULL
            WHERE s.location = $1 AND s.group_path <> ''
            ORDER BY s.id, p.last_day
            """;
        var rows = await session.QueryAsync(
            Sql,
            row =>
                (
                    SkuId: row.GetInt32(0),
                    Group: row.GetString(5),
                    Span: row.IsDBNull(1) ? (PromotionSpan?)null : ReadSpan(row)
                ),
            location,
            since.DayNumber
        );
        return rows.GroupBy(row => (row.SkuId, row.Group), row => row.Span)
            .Select(sku => (sku.Key.Group, sku.OfType<PromotionSpan>().ToArray()));
    }

    /// <summary>By SKU id and in order, those that end on or after a day.</summary>
    public static async Task<ILookup<int, PromotionSpan>> PromotionsAsync(
        this Session session,
        int firstId,
        int lastId,
        DateOnly since
    )
    {
        const string Sql = """
            SELECT sku_id, first_day, last_day, kind, price FROM promotions
            WHERE sku_id BETWEEN $1 AND $2 AND last_day >= $3
            ORDER BY sku_id, last_day
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Span: ReadSpan(row)),
            firstId,
            lastId,
            since.DayNumber
        );
        return rows.ToLookup(row => row.SkuId, row => row.Span);
    }

    /// <summary>Writes only the spans that differ.</summary>
    public static async Task ReplacePromotionsAsync(
        this Session session,
        IReadOnlyList<(int SkuId, PromotionSpan[] Before, PromotionSpan[] After)> changes
    )
    {
        const string Delete = "DELETE FROM promotions WHERE sku_id = $1 AND last_day = $2";
        const string Insert =
            "INSERT INTO promotions (sku_id, first_day, last_day, kind, price) VALUES ($1, $2, $3, $4, $5)";

        await session.ExecuteManyAsync(
            Delete,
            changes.SelectMany(
                sku => sku.Before.Except(sku.After),
                (sku, span) => new object?[] { sku.SkuId, span.To.DayNumber }
            )
        );
        await session.ExecuteManyAsync(
            Insert,
            changes.SelectMany(sku => sku.After.Except(sku.Before), (sku, span) => ValuesOf(sku.SkuId, span))
        );
    }

    private static object?[] ValuesOf(int skuId, PromotionSpan span) =>
        [skuId, span.From.DayNumber, span.To.DayNumber, span.Kind, span.Price];

    /// <summary>Reads the days, the kind and the price, from the second column on.</summary>
    public static PromotionSpan ReadSpan(DbDataReader row) =>
        new(From: row.GetDay(1), To: row.GetDay(2), Kind: row.GetString(3), Price: row.Nullable<double>(4));
}
