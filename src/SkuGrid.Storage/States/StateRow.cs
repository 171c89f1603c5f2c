using System.Data.Common;

namespace SkuGrid.Storage;

/// <summary>Names one write of a grain's state.</summary>
internal readonly record struct StateVersion(string Key, int Version);

/// <summary>A row of <c>grain_state</c>. Version 0 means that there is none yet.</summary>
internal sealed record StateRow(string Key, int Version, byte[]? Payload)
{
    /// <summary>Ends an insert into <c>grain_state</c>, so that a row is replaced only by its next version.</summary>
    public const string UnlessStale = """
        ON CONFLICT (state_name, grain_key) DO UPDATE SET version = excluded.version, payload = excluded.payload
        WHERE grain_state.version = excluded.version - 1
        """;

    /// <inheritdoc cref="Storage.Payload.ForRun"/>
    public DateTimeOffset? ForRun { get; init; }

    public static StateRow Read(DbDataReader row) =>
        new(
            Key: row.GetString(0),
            Version: row.GetInt32(1),
            Payload: row.IsDBNull(2) ? null : row.GetFieldValue<byte[]>(2)
        );
}
