using System.Data.Common;
using DbUp;
using Npgsql;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

internal sealed class PostgresDatabase : Database
{
    // Advisory lock keys: the bytes of "SkuGrid" and a counter.
    private const long ClaimLock = 0x536B7547726964_01, MigrationLock = ClaimLock + 1;

    private readonly NpgsqlConnectionStringBuilder settings;
    private NpgsqlConnection? claim;
    private bool shared;

    public PostgresDatabase(string url)
    {
        // One pool serves Orleans and the tables, so this bounds the connections of a process.
        settings = new() { MaxPoolSize = 16, MaxAutoPrepare = 64, NoResetOnClose = true, CommandTimeout = 300, ApplicationName = "skugrid", GssEncryptionMode = GssEncryptionMode.Disable };
        try
        {
            var uri = new Uri(url);
            string[] user = uri.UserInfo.Split(':', 2);
            (settings.Host, settings.Port) = (uri.Host.Length > 0 ? Uri.UnescapeDataString(uri.IdnHost) : "localhost", uri.Port > 0 ? uri.Port : 5432);
            settings.Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null;
            settings.Username = user[0].Length > 0 ? Uri.UnescapeDataString(user[0]) : null;
            settings.Password = user.Length > 1 ? Uri.UnescapeDataString(user[1]) : null;
            foreach (string[] pair in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(each => each.Split('=', 2)))
                Set(Uri.UnescapeDataString(pair[0]), Uri.UnescapeDataString(pair[^1]));
            (ConnectionString, Writers) = (settings.ToString(), new(Math.Max(1, settings.MaxPoolSize / 2)));
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            // The cause is left out, since it may quote the password.
            throw new InputException("--store", "the URL is not of the form postgres://user:password@host:port/database?option=value, or has an unknown option. Percent-encode special characters.");
        }
    }

    public override string Name => $"postgres://{settings.Host}:{settings.Port}/{settings.Database}";

    public override string Invariant => "Npgsql";

    public override string ConnectionString { get; }

    public override bool MayExist => true;

    // Half the pool, so that a query never queues for a connection behind a tick's writes.
    protected override SemaphoreSlim Writers { get; }

    public override async Task OpenAsync(bool asNode, CancellationToken cancellation)
    {
        shared = asNode;
        Session session = await ClaimAsync(cancellation);

        // Nodes may all start at once against an empty database.
        await session.ExecuteAsync($"SELECT pg_advisory_lock({MigrationLock})");
        Migrate(DeployChanges.To.PostgresqlDatabase(ConnectionString).JournalToPostgresqlTable(null, "skugrid_migrations"), "postgres", "bytea", "\"C\"");
        await session.ExecuteAsync($"SELECT pg_advisory_unlock({MigrationLock})");
    }

    public override Task KeepClaimAsync(CancellationToken cancellation) => claim?.State == System.Data.ConnectionState.Open ? Task.CompletedTask : ClaimAsync(cancellation);

    public override async ValueTask DisposeAsync()
    {
        await using var pooled = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(pooled);
        if (claim is not null)
            await claim.DisposeAsync();
    }

    internal override DbParameter Parameter(int position, object? value) => new NpgsqlParameter { Value = value ?? DBNull.Value };

    internal override async Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows)
    {
        foreach (object?[][] chunk in rows.Chunk(1000))
        {
            await using var batch = new NpgsqlBatch((NpgsqlConnection)session.Connection);
            foreach (object?[] values in chunk)
            {
                var command = new NpgsqlBatchCommand(sql);
                foreach (object? value in values)
                    command.Parameters.Add(Parameter(0, value));
                batch.BatchCommands.Add(command);
            }

            await batch.ExecuteNonQueryAsync();
        }
    }

    // The lateral join keeps to the index, whatever the planner believes of a table that is filling.
    internal override Task<List<StateRow>> ReadStatesAsync(Session session, string stateName, string[] keys) => session.QueryAsync(
        "SELECT key, version, payload FROM unnest($2) key, LATERAL (SELECT version, payload FROM grain_state WHERE state_name = $1 AND grain_key = key LIMIT 1) state", State, stateName, keys);

    // One statement commits by itself, so a node that freezes afterwards holds no locks.
    internal override async Task<HashSet<string>> WriteStatesAsync(string stateName, StateRow[] rows) => [.. await AsWriterAsync(() => ReadAsync(session => session.QueryAsync(
        $"INSERT INTO grain_state (state_name, grain_key, version, payload) SELECT $1, * FROM unnest($2, $3, $4) {UnlessStale} RETURNING grain_key",
        row => row.GetString(0),
        stateName,
        rows.Select(row => row.Key).ToArray(),
        rows.Select(row => row.Version).ToArray(),
        rows.Select(row => row.Payload).ToArray())))];

    protected override async Task<DbConnection> ConnectAsync()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync();
        return connection;
    }

    // A node that freezes in a transaction must not hold its locks against the others for ever.
    protected override Task BeganAsync(Session session) => shared ? session.ExecuteAsync("SET LOCAL idle_in_transaction_session_timeout = '20s'") : Task.CompletedTask;

    private async Task<Session> ClaimAsync(CancellationToken cancellation)
    {
        var connection = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(ConnectionString) { Pooling = false, KeepAlive = 5 }.ToString());
        try
        {
            await connection.OpenAsync(cancellation);
            var session = new Session(this, connection, null);

            // A process that was just killed may hold the lock for a moment longer.
            await session.ExecuteAsync($"SET lock_timeout = '2s'; SELECT pg_advisory_lock{(shared ? "_shared" : "")}({ClaimLock}); RESET lock_timeout");
            claim?.Dispose();
            claim = connection;
            return session;
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            await connection.DisposeAsync();
            throw new StoreUnavailableException(
                error is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable }
                    ? $"{Name} is in use by another SkuGrid process. Wait for that to finish or, if it is a cluster, use --server."
                    : $"{Name} cannot be reached: {error.Message}",
                error);
        }
    }

    // The options of a libpq URL that Npgsql spells differently; any other must be one of Npgsql's own.
    private void Set(string option, string value) => settings[option switch
    {
        "user" => "Username",
        "dbname" => "Database",
        "sslrootcert" => "Root Certificate",
        "sslcert" => "SSL Certificate",
        "connect_timeout" => "Timeout",
        "pool_size" => "Maximum Pool Size",
        _ => option.Replace('_', ' '),
    }] = option == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
}
