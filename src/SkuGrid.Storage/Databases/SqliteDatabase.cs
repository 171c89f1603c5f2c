using System.Data.Common;
using DbUp;
using Microsoft.Data.Sqlite;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

internal sealed class SqliteDatabase(string path) : Database
{
    private FileStream? claim;

    public override string Name => path;

    // Orleans loads Microsoft.Data.Sqlite under this name.
    public override string Invariant => "System.Data.SQLite";

    public override string ConnectionString { get; } = new SqliteConnectionStringBuilder { DataSource = RealPath(path) }.ToString();

    public override bool MayExist => File.Exists(path);

    // SQLite makes a second writer sleep and retry. Queueing them here is faster, and never times out.
    protected override SemaphoreSlim Writers { get; } = new(1);

    public override async Task OpenAsync(bool asNode, CancellationToken cancellation)
    {
        Claim();
        try
        {
            await ReadAsync(async session =>
            {
                List<string> tables = await session.QueryAsync("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'", row => row.GetString(0));
                if (tables.Count > 0 && !tables.Contains("skugrid_migrations"))
                    throw new InputException(path, "this SQLite file belongs to another program. Give --store another path.");

                // A SKU's state is over half of a default page, which would leave the rest empty. This acts only on a new file.
                if (tables.Count == 0)
                    await session.ExecuteAsync("PRAGMA page_size = 16384; VACUUM");
                Migrate(DeployChanges.To.SqliteDatabase(ConnectionString).JournalToSqliteTable("skugrid_migrations"), "sqlite", "blob", "BINARY");

                // The log lets queries run beside a tick. Commits stay at SQLite's default, synchronous FULL.
                return await session.ExecuteAsync("PRAGMA journal_mode = WAL");
            });
        }
        catch (SqliteException error)
        {
            throw new InputException(path, $"this is not a SkuGrid store that can be opened. {error.Message}");
        }
    }

    public override ValueTask DisposeAsync()
    {
        // Closing the last connection folds the log into the file, so that the file alone is the store.
        using var pooled = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(pooled);
        claim?.Dispose();
        return ValueTask.CompletedTask;
    }

    internal override DbParameter Parameter(int position, object? value) => new SqliteParameter($"${position}", value ?? DBNull.Value);

    internal override Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows)
    {
        DbCommand? command = null;
        try
        {
            foreach (object?[] values in rows)
            {
                command ??= session.Command(sql, values);
                for (int i = 0; i < values.Length; i++)
                    command.Parameters[i].Value = values[i] ?? DBNull.Value;
                command.ExecuteNonQuery();
            }

            return Task.CompletedTask;
        }
        finally
        {
            command?.Dispose();
        }
    }

    internal override Task<List<StateRow>> ReadStatesAsync(Session session, string stateName, string[] keys) => session.QueryAsync(
        "SELECT grain_key, version, payload FROM json_each($2) wanted CROSS JOIN grain_state ON state_name = $1 AND grain_key = wanted.value", State, stateName, System.Text.Json.JsonSerializer.Serialize(keys));

    internal override Task<HashSet<string>> WriteStatesAsync(string stateName, StateRow[] rows) => WriteAsync(session =>
    {
        using DbCommand command = session.Command($"INSERT INTO grain_state (state_name, grain_key, version, payload) VALUES ($1, $2, $3, $4) {UnlessStale}", [stateName, "", 0, null]);
        HashSet<string> written = [];
        foreach (StateRow row in rows)
        {
            (command.Parameters[1].Value, command.Parameters[2].Value, command.Parameters[3].Value) = (row.Key, row.Version, (object?)row.Payload ?? DBNull.Value);
            if (command.ExecuteNonQuery() == 1)
                written.Add(row.Key);
        }

        return Task.FromResult(written);
    });

    protected override async Task<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(ConnectionString);
        await connection.OpenAsync();
        return connection;
    }

    private static string RealPath(string path) => (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);

    // The operating system drops this lock with the process, however that ends.
    private void Claim()
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException("--store", $"'{path}' is a folder. Give the path of a file.");
            claim = new(RealPath(path) + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new InputException("--store", $"'{path}' cannot be written: its folder is missing or read-only.");
        }
        catch (IOException error)
        {
            throw new StoreUnavailableException($"{path} is in use by another SkuGrid process. Wait for that to finish, give --store another file, or use --server.", error);
        }
    }
}
