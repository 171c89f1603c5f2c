using System.Data.Common;
using System.Globalization;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>A SKU as the store lists it.</summary>
/// <param name="Id">Its number in the other tables.</param>
/// <param name="Item">Its settings.</param>
/// <param name="Listed">The period of its first row of sales.</param>
/// <param name="Planned">The latest period in which its tick succeeded.</param>
/// <param name="Refit">Whether its next tick must fit its demand from the start.</param>
/// <param name="PoolVersion">The version of the pool that it was last fitted with.</param>
internal sealed record SkuRow(
    int Id,
    Item Item,
    Period? Listed,
    Period? Planned,
    bool Refit,
    string? PoolVersion = null
);

/// <summary>The list of SKUs, with their settings and how far each has got.</summary>
internal static class SkuRows
{
    // For more SKUs than this, the whole table is read with one query.
    private const int MostLookedUpSingly = 100;

    private const string Select = "SELECT id, item, listed_period, planned_period, refit, pool_version FROM skus";

    /// <summary>Ids count from 1 without gaps, and no SKU is ever deleted.</summary>
    public static Task<int> CountSkusAsync(this Session session) =>
        session.SingleAsync("SELECT COALESCE(MAX(id), 0) FROM skus", row => row.GetInt32(0));

    public static Task<List<SkuRow>> SkusInAsync(this Session session, SkuRange range) =>
        session.QueryAsync($"{Select} WHERE id > $1 AND id <= $2 ORDER BY id", ReadSku, range.AfterId, range.LastId);

    /// <summary>The rows of these SKUs, and perhaps of others.</summary>
    public static async Task<Dictionary<SkuId, SkuRow>> SkusAsync(this Session session, IReadOnlyCollection<SkuId> ids)
    {
        List<SkuRow> rows =
            ids.Count > MostLookedUpSingly
                ? await session.QueryAsync(Select, ReadSku)
                : await session.LookUpSinglyAsync(ids);
        return rows.ToDictionary(row => row.Item.Id);
    }

    public static async Task<List<SkuRow>> SkusByIdAsync(this Session session, int[] ids)
    {
        if (ids.Length == 0)
            return [];
        HashSet<int> wanted = [.. ids];
        List<SkuRow> inRange = await session.SkusInAsync(new(AfterId: ids.Min() - 1, LastId: ids.Max()));
        return inRange.FindAll(row => wanted.Contains(row.Id));
    }

    public static async Task<Dictionary<SkuId, SkuRow>> AllSkusAsync(this Session session)
    {
        List<SkuRow> rows = await session.QueryAsync(Select, ReadSku);
        return rows.ToDictionary(row => row.Item.Id);
    }

    /// <summary>The same key as clients make with <c>GetSku</c>.</summary>
    public static string GrainKeyOf(SkuId id) =>
        string.Create(CultureInfo.InvariantCulture, $"sku:{id.Sku.Length}:{id.Sku}:{id.Location}:");

    /// <summary>A SKU's state as its grain last saved it; null before its first tick.</summary>
    public static async Task<SkuState?> StateAsync(this Session session, SkuId id)
    {
        byte[]? payload = await session.PackedStateAsync(GrainKeyOf(id));
        return payload is null ? null : await session.WithSettlementAsync(StoredPack.UnpackState(payload));
    }

    /// <summary>The same in its stored form, by the key of its grain.</summary>
    public static Task<byte[]?> PackedStateAsync(this Session session, string key)
    {
        const string Sql =
            "SELECT payload FROM grain_state WHERE state_name = $1 AND grain_key = $2 AND payload IS NOT NULL";
        return session.SingleOrNullAsync(Sql, row => row.GetFieldValue<byte[]>(0), BatchedStorage.StateName, key);
    }

    /// <summary>Adds or updates SKUs. How far they have been planned stays as it is stored.</summary>
    public static Task SaveAsync(this Session session, IEnumerable<SkuRow> rows)
    {
        const string Sql = """
            INSERT INTO skus (id, sku, location, item, group_path, supplier, active, listed_period, refit, name)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
            ON CONFLICT (id) DO UPDATE
            SET item = $4, group_path = $5, supplier = $6, active = $7, listed_period = $8, refit = $9, name = $10
            """;
        return session.ExecuteManyAsync(Sql, rows.Select(ValuesOf));
    }

    /// <summary>Notes that a range of SKUs has been ticked, but for those with a failure on record.</summary>
    public static Task MarkPlannedAsync(
        this Session session,
        Period period,
        int firstId,
        int lastId,
        string poolVersion
    )
    {
        const string Sql = """
            UPDATE skus SET planned_period = $1, refit = FALSE, pool_version = $4
            WHERE id BETWEEN $2 AND $3 AND id NOT IN (SELECT sku_id FROM failures WHERE period = $1)
            """;
        return session.ExecuteAsync(Sql, period, firstId, lastId, poolVersion);
    }

    public static Task RefitAllPlannedAfterAsync(this Session session, Period period) =>
        session.ExecuteAsync("UPDATE skus SET refit = TRUE WHERE planned_period > $1", period);

    public static Task<List<string>> SupplierNamesAsync(this Session session) =>
        session.QueryAsync("SELECT DISTINCT supplier FROM skus", row => row.GetString(0));

    private static async Task<List<SkuRow>> LookUpSinglyAsync(this Session session, IEnumerable<SkuId> ids)
    {
        const string Sql = $"{Select} WHERE sku = $1 AND location = $2";
        List<SkuRow> rows = [];
        foreach (SkuId id in ids)
            rows.AddRange(await session.QueryAsync(Sql, ReadSku, id.Sku, id.Location));
        return rows;
    }

    private static object?[] ValuesOf(SkuRow row) =>
        [
            row.Id,
            row.Item.Id.Sku,
            row.Item.Id.Location,
            StoredJson.Write(row.Item),
            row.Item.Group,
            row.Item.Supplier,
            row.Item.Active,
            row.Listed,
            row.Refit,
            row.Item.Name.ToLowerInvariant(),
        ];

    private static SkuRow ReadSku(DbDataReader row) =>
        new(
            Id: row.GetInt32(0),
            Item: row.GetItem(1),
            Listed: row.GetPeriodOrNull(2),
            Planned: row.GetPeriodOrNull(3),
            Refit: row.GetBoolean(4),
            PoolVersion: row.IsDBNull(5) ? null : row.GetString(5)
        );
}
