using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;

namespace SkuGrid.Storage;

internal sealed record PromotionListing(Item Item, PromotionSpan Span);

/// <summary>Lists the promotions that end on or after a day, without the spans that are only a price.</summary>
internal static class PromotionQueries
{
    private const string From = "FROM promotions p JOIN skus s ON s.id = p.sku_id";

    public static Task<int> CountPromotionsAsync(this Session session, SkuFilter filter, DateOnly since)
    {
        Conditions where = Narrow(filter, since);
        return session.SingleAsync($"SELECT COUNT(*) {From} {where}", row => row.GetInt32(0), where.Values);
    }

    /// <summary>The earliest first.</summary>
    public static Task<List<PromotionListing>> ListPromotionsAsync(
        this Session session,
        SkuFilter filter,
        DateOnly since,
        long skip,
        int take
    )
    {
        Conditions where = Narrow(filter, since);
        string sql = $"""
            SELECT s.item, p.first_day, p.last_day, p.kind, p.price {From} {where}
            ORDER BY p.first_day, s.name, s.sku, s.location LIMIT {where.Parameter(take)} OFFSET {where.Parameter(skip)}
            """;
        return session.QueryAsync(
            sql,
            row => new PromotionListing(row.GetItem(0), PromotionRows.ReadSpan(row)),
            where.Values
        );
    }

    private static Conditions Narrow(SkuFilter filter, DateOnly since)
    {
        Conditions where = filter.ToConditions();
        where.Add($"p.kind <> '' AND p.last_day >= {where.Parameter(since.DayNumber)}");
        return where;
    }
}
