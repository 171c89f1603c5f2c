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
    /// <summary>The transaction must hold the store's lock.</summary>
    public static async Task RecordAsync(this Session session, Signature signature, params AuditEntry[] entries)
    {
        if (entries.Length == 0)
            return;

        long lastId = await session.SingleAsync("SELECT COALESCE(MAX(id), 0) FROM audit", row => row.GetInt64(0));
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
        (string Column, string? Value)[] wanted =
        [
            ("actor", filter.Actor),
            ("action", filter.Action),
            ("sku", filter.Sku),
            ("location", filter.Location),
        ];
        (string Column, string? Value)[] given = [.. wanted.Where(each => each.Value is not null)];
        string conditions = string.Concat(given.Select((each, index) => $" AND {each.Column} = ${index + 3}"));
        string sql = $"""
            SELECT id, made_at, actor, action, was, became, sku, location, day FROM audit
            WHERE id < $1{conditions}
            ORDER BY id DESC LIMIT $2
            """;
        return session.QueryAsync(
            sql,
            ReadRow,
            [filter.BeforeId ?? long.MaxValue, count, .. given.Select(each => each.Value)]
        );
    }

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
