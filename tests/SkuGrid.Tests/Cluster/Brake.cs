using Npgsql;

namespace SkuGrid.Tests.Cluster;

/// <summary>Keeps a tick from ending before a fault has struck, however fast the machine is.</summary>
internal static class Brake
{
    /// <summary>Locks one SKU's row until the connection closes.</summary>
    public static Task<NpgsqlConnection> OnTheLastSku(string store) =>
        Holding(
            store,
            """
SELECT FROM grain_state
WHERE grain_key = (SELECT MAX(grain_key) FROM grain_state WHERE state_name = 'sku')
FOR UPDATE
"""
        );

    /// <summary>Holds the statement's locks until the connection closes.</summary>
    public static async Task<NpgsqlConnection> Holding(string store, string sql)
    {
        NpgsqlConnection connection = Postgres.ConnectionTo(store);
        await connection.OpenAsync(Workspace.Cancellation);
        await using var command = new NpgsqlCommand("BEGIN; " + sql, connection);
        await command.ExecuteNonQueryAsync(Workspace.Cancellation);
        return connection;
    }
}
