using System.Data.Common;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

internal sealed record SkuRow(int Id, Item Item, int? Listed, int? Planned, bool Refit, string? PoolVersion = null);

/// <summary>The list of SKUs, with their settings and how far each has got.</summary>
internal static class SkuRows
{
    private const string Select = "SELECT id, item, listed_period, planned_period, refit, pool_version FROM skus";

    /// <summary>Ids count from 1 without gaps, and no SKU is ever deleted.</summary>
    public static Task<int> CountSkusAsync(this Session session) => session.SingleAsync("SELECT COALESCE(MAX(id), 0) FROM skus", row => row.GetInt32(0));

    public static Task<List<SkuRow>> SkusAfterAsync(this Session session, int id, int count) => session.QueryAsync($"{Select} WHERE id > $1 ORDER BY id LIMIT $2", Map, id, count);

    /// <summary>The rows of these SKUs, and perhaps of others.</summary>
    public static async Task<Dictionary<SkuId, SkuRow>> SkusAsync(this Session session, IReadOnlyCollection<SkuId> ids)
    {
        List<SkuRow> rows = ids.Count > 100 ? await session.QueryAsync(Select, Map) : [];
        foreach (SkuId id in ids.Count > 100 ? [] : ids)
            rows.AddRange(await session.QueryAsync($"{Select} WHERE sku = $1 AND location = $2", Map, id.Sku, id.Location));
        return rows.ToDictionary(row => row.Item.Id);
    }

    public static Task SaveAsync(this Session session, IEnumerable<SkuRow> rows) => session.ExecuteManyAsync(
        """
        INSERT INTO skus (id, sku, location, item, group_path, supplier, active, listed_period, refit) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
        ON CONFLICT (id) DO UPDATE SET item = $4, group_path = $5, supplier = $6, active = $7, listed_period = $8, refit = $9
        """,
        rows.Select(row => new object?[] { row.Id, row.Item.Id.Sku, row.Item.Id.Location, StoredJson.Write(row.Item), row.Item.Group, row.Item.Supplier, row.Item.Active, row.Listed, row.Refit }));

    private static SkuRow Map(DbDataReader row) =>
        new(row.GetInt32(0), StoredJson.Read<Item>(row.GetString(1)), row.Nullable<int>(2), row.Nullable<int>(3), row.GetBoolean(4), row.IsDBNull(5) ? null : row.GetString(5));
}
