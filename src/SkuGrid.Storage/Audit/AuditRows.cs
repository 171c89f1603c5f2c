using System.Data.Common;
using SkuGrid.Planning.Items;

namespace SkuGrid.Storage;

/// <summary>Who makes a change, and when.</summary>
internal sealed record Signature(string Actor, DateTimeOffset At);

internal sealed record AuditRow(long Id, Signature Signature, AuditEntry Entry);

/// <summary>Which entries to read. Null takes any.</summary>
internal sealed record AuditFilter(string? Actor, string? Action, string? Sku, string? Location, long? BeforeId);

/// <summary>The record of who did what. An entry is written in the transaction of its change, and never again.</summary>
internal static class AuditRows
{
    private const string Select = "SELECT id, made_at, actor, action, was, became, sku, location, day FROM audit";

    /// <summary>The transaction must hold the store's lock.</summary>
    public static async Task RecordAsync(this Session session, Signature signature, params AuditEntry[] entries)
    {
        if (entries.Length == 0)
            return;

        long lastId = await session.LastAuditIdAsync();
        ColumnValues Column<T>(string name, Converter<AuditEntry, T> valueOf) =>
            new(name, Array.ConvertAll(entries, valueOf));

        await session.InsertAsync(
            "audit",
            new("id", entries.Select((_, index) => lastId + 1 + index).ToArray()),
            Column("made_at", _ => signature.At.ToUnixTimeMilliseconds()),
            Column("actor", _ => signature.Actor),
            Column("action", entry => entry.Action),
            Column("sku", entry => entry.Sku?.Sku),
            Column("location", entry => entry.Sku?.Location),
            Column("day", entry => entry.Date?.DayNumber),
            Column("was", entry => entry.Was),
            Column("became", entry => entry.Became)
        );
    }

    /// <summary>Newest first.</summary>
    public static Task<List<AuditRow>> AuditAsync(this Session session, AuditFilter filter, int count)
    {
        var where = new Conditions();
        where.Add($"id < {where.Parameter(filter.BeforeId ?? long.MaxValue)}");
        where.Equal("actor", filter.Actor);
        where.Equal("action", filter.Action);
        where.Equal("sku", filter.Sku);
        where.Equal("location", filter.Location);
        string sql = $"{Select} {where} ORDER BY id DESC LIMIT {where.Parameter(count)}";
        return session.QueryAsync(sql, ReadRow, where.Values);
    }

    /// <summary>The entries above one id, through another.</summary>
    public static Task<List<AuditRow>> AuditBetweenAsync(this Session session, long afterId, long lastId) =>
        session.QueryAsync($"{Select} WHERE id > $1 AND id <= $2", ReadRow, afterId, lastId);

    public static Task<long> LastAuditIdAsync(this Session session) =>
        session.SingleAsync("SELECT COALESCE(MAX(id), 0) FROM audit", row => row.GetInt64(0));

    private static AuditRow ReadRow(DbDataReader row)
    {
        string? Text(int column) => row.IsDBNull(column) ? null : row.GetString(column);

        var entry = new AuditEntry(Action: row.GetString(3), Was: Text(4), Became: Text(5))
        {
            Sku = Text(6) is { } sku ? new SkuId(sku, row.GetString(7)) : null,
            Date = row.IsDBNull(8) ? null : row.GetDay(8),
        };
        return new(row.GetInt64(0), new(Actor: row.GetString(2), At: row.GetTime(1)), entry);
    }
}
