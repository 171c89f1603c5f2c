using System.Data.Common;
using System.Text.Json;
using DbUp;
using DbUp.Builder;
using Microsoft.Data.Sqlite;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Storage;

/// <summary>A store in one file, for one process. That claims it by locking a second file beside it.</summary>
internal sealed class SqliteDatabase(string path) : Database
{
    private FileStream? claim;

    public override string Name => path;

    // Orleans loads Microsoft.Data.Sqlite under this name.
    public override string Invariant => "System.Data.SQLite";

    public override string ConnectionString { get; } =
        new SqliteConnectionStringBuilder { DataSource = RealPath(path) }.ToString();

    public override bool MayExist => File.Exists(path);

    // SQLite makes a second writer sleep and retry. Queueing them here is faster, and never times out.
    protected override SemaphoreSlim Writers { get; } = new(1);

    // A query holds a thread until SQLite has answered.
    protected override SemaphoreSlim Askers { get; } = new(4 * Environment.ProcessorCount);

    public override async Task OpenAsync(bool asNode, CancellationToken cancellation)
    {
        Claim();
        try
        {
            await ReadAsync(PrepareFileAsync, cancellation);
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

    internal override DbParameter Parameter(int position, object? value) =>
        new SqliteParameter($"${position}", ColumnValue(value));

    internal override Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows)
    {
        // One command, made for the first row, serves them all.
        DbCommand? command = null;
        try
        {
            foreach (object?[] values in rows)
            {
                command ??= session.Command(sql, values);
                for (int i = 0; i < values.Length; i++)
                    command.Parameters[i].Value = ColumnValue(values[i]);
                command.ExecuteNonQuery();
            }

            return Task.CompletedTask;
        }
        finally
        {
            command?.Dispose();
        }
    }

    internal override Task InsertAsync(Session session, string table, ColumnValues[] columns)
    {
        string names = string.Join(", ", columns.Select(column => column.Name));
        string places = string.Join(", ", columns.Select((_, index) => $"${index + 1}"));
        object?[] Row(int index) => Array.ConvertAll(columns, column => column.Values.GetValue(index));

        IEnumerable<object?[]> rows = Enumerable.Range(0, columns[0].Values.Length).Select(Row);
        return ExecuteManyAsync(session, $"INSERT INTO {table} ({names}) VALUES ({places})", rows);
    }

    internal override Task<List<StateRow>> ReadStatesAsync(Session session, string stateName, string[] keys)
    {
        const string Sql = """
            SELECT grain_key, version, payload
            FROM json_each($2) wanted
            CROSS JOIN grain_state ON state_name = $1 AND grain_key = wanted.value
            """;
        return session.QueryAsync(Sql, StateRow.Read, stateName, JsonSerializer.Serialize(keys));
    }

    internal override Task<HashSet<string>> WriteStatesAsync(string stateName, StateRow[] rows) =>
        WriteAsync(session => Task.FromResult(Upsert(session, stateName, rows)));

    // One process has the file, and its commits are never lost.
    internal override Task<bool> HoldsStatesAsync(Session session, string stateName, StateVersion[] states) =>
        Task.FromResult(true);

    protected override DbConnection NewConnection() => new SqliteConnection(ConnectionString);

    private static HashSet<string> Upsert(Session session, string stateName, StateRow[] rows)
    {
        const string Sql = $"""
            INSERT INTO grain_state (state_name, grain_key, version, payload) VALUES ($1, $2, $3, $4)
            {StateRow.UnlessStale}
            """;
        using DbCommand command = session.Command(Sql, [stateName, "", 0, null]);
        DbParameter key = command.Parameters[1];
        DbParameter version = command.Parameters[2];
        DbParameter payload = command.Parameters[3];

        HashSet<string> writtenKeys = [];
        foreach (StateRow row in rows)
        {
            key.Value = row.Key;
            version.Value = row.Version;
            payload.Value = (object?)row.Payload ?? DBNull.Value;
            if (command.ExecuteNonQuery() == 1)
                writtenKeys.Add(row.Key);
        }

        return writtenKeys;
    }

    /// <summary>The full path, with a link followed to its file.</summary>
    private static string RealPath(string path)
    {
        FileSystemInfo? linkTarget = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        return linkTarget?.FullName ?? Path.GetFullPath(path);
    }

    private async Task<int> PrepareFileAsync(Session session)
    {
        const string Sql = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'";
        List<string> tables = await session.QueryAsync(Sql, row => row.GetString(0));
        if (tables.Count > 0 && !tables.Contains(SchemaMigrator.Journal))
            throw new InputException(path, "this SQLite file belongs to another program. Give --store another path.");

        // A SKU's state is over half of a default page, which would leave the rest empty. This acts only on a new file.
        if (tables.Count == 0)
            await session.ExecuteAsync("PRAGMA page_size = 16384; VACUUM");
        Migrate();

        // The log lets queries run beside a tick. Commits stay at SQLite's default, synchronous FULL.
        return await session.ExecuteAsync("PRAGMA journal_mode = WAL");
    }

    private void Migrate()
    {
        UpgradeEngineBuilder store = DeployChanges.To.SqliteDatabase(ConnectionString);
        SchemaMigrator.Sqlite.Migrate(store.JournalToSqliteTable(SchemaMigrator.Journal), Name);
    }

    // The operating system drops this lock with the process, however that ends.
    private void Claim()
    {
        if (Directory.Exists(path))
            throw new InputException("--store", $"'{path}' is a folder. Give the path of a file.");

        try
        {
            claim = new FileStream(RealPath(path) + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new InputException("--store", $"'{path}' cannot be written: its folder is missing or read-only.");
        }
        catch (IOException error)
        {
            throw new StoreUnavailableException(
                $"{path} is in use by another SkuGrid process. "
                    + "Wait for that to finish, give --store another file, or use --server.",
                error
            );
        }
    }
}
