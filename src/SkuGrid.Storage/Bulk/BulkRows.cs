using System.Data.Common;

namespace SkuGrid.Storage;

/// <summary>The same settings for many SKUs.</summary>
/// <param name="Filter">Which SKUs.</param>
/// <param name="Settings">Cells of items.csv, by their column. An empty one resets the setting.</param>
internal sealed record BulkRequest(SkuFilter Filter, Dictionary<string, string> Settings);

/// <summary>A change to many SKUs, as it is on record.</summary>
/// <param name="Id">Rises with each.</param>
/// <param name="At">When it was made.</param>
/// <param name="Actor">Who made it.</param>
/// <param name="Request">What was asked for.</param>
/// <param name="Skus">How many it changed.</param>
/// <param name="UndoneAt">When it was undone, if it was.</param>
internal sealed record BulkChange(
    int Id,
    DateTimeOffset At,
    string Actor,
    BulkRequest Request,
    int Skus,
    DateTimeOffset? UndoneAt
);

/// <summary>The record of changes in bulk.</summary>
internal static class BulkRows
{
    /// <summary>Newest first.</summary>
    public static Task<List<BulkChange>> BulkChangesAsync(this Session session, int count)
    {
        const string Sql =
            "SELECT id, made_at, actor, request, skus, undone_at FROM bulk_changes ORDER BY id DESC LIMIT $1";
        return session.QueryAsync(Sql, ReadChange, count);
    }

    /// <summary>Records a change whose entries of the audit are all that follow <paramref name="afterAuditId"/>.</summary>
    /// <returns>Its id.</returns>
    public static async Task<int> AddBulkChangeAsync(
        this Session session,
        BulkRequest request,
        int skus,
        long afterAuditId,
        Signature signature
    )
    {
        const string Sql = """
            INSERT INTO bulk_changes (id, made_at, actor, request, skus, after_audit_id, last_audit_id)
            VALUES ($1, $2, $3, $4, $5, $6, $7)
            """;
        int id = await session.SingleAsync("SELECT COALESCE(MAX(id), 0) + 1 FROM bulk_changes", row => row.GetInt32(0));
        long madeAt = signature.At.ToUnixTimeMilliseconds();
        long lastAuditId = await session.LastAuditIdAsync();
        await session.ExecuteAsync(
            Sql,
            id,
            madeAt,
            signature.Actor,
            StoredJson.Write(request),
            skus,
            afterAuditId,
            lastAuditId
        );
        return id;
    }

    /// <summary>Marks a change as undone.</summary>
    /// <returns>What it did to each SKU; nothing if it was undone before, and null if there is no such change.</returns>
    public static async Task<List<AuditRow>?> MarkUndoneAsync(this Session session, int id, DateTimeOffset now)
    {
        const string Find = "SELECT after_audit_id, last_audit_id FROM bulk_changes WHERE id = $1";
        const string Mark = "UPDATE bulk_changes SET undone_at = $1 WHERE id = $2 AND undone_at IS NULL";
        var found = await session.QueryAsync(Find, row => (AfterId: row.GetInt64(0), LastId: row.GetInt64(1)), id);
        if (found is not [var entries])
            return null;

        bool isNew = await session.ExecuteAsync(Mark, now.ToUnixTimeMilliseconds(), id) > 0;
        return isNew ? await session.AuditBetweenAsync(entries.AfterId, entries.LastId) : [];
    }

    private static BulkChange ReadChange(DbDataReader row) =>
        new(
            Id: row.GetInt32(0),
            At: row.GetTime(1),
            Actor: row.GetString(2),
            Request: StoredJson.ReadBulkRequest(row.GetString(3)),
            Skus: row.GetInt32(4),
            UndoneAt: row.IsDBNull(5) ? null : row.GetTime(5)
        );
}
