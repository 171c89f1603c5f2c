using System.Data;
using System.Data.Common;
using System.Net.Sockets;
using DbUp;
using DbUp.Builder;
using Npgsql;

namespace SkuGrid.Storage;

/// <summary>A store that the nodes of a cluster can share. A process claims it with an advisory lock.</summary>
internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings) : Database
{
    // Advisory lock keys: the bytes of "SkuGrid" and a counter.
    private const long ClaimLock = 0x536B7547726964_01;
    private const long MigrationLock = ClaimLock + 1;

    private const int StatementsPerRoundTrip = 1000;
    private const int ClaimKeepAliveSeconds = 5;

    // The claim lasts as long as this connection does.
    private NpgsqlConnection? claim;
    private bool sharedWithOtherNodes;

    public override string Name => $"postgres://{settings.Host}:{settings.Port}/{settings.Database}";

    public override string Invariant => "Npgsql";

    public override string ConnectionString { get; } = settings.ToString();

    public override bool MayExist => true;

    // Half the pool, so that a query never queues for a connection behind a tick's writes.
    protected override SemaphoreSlim Writers { get; } = new(Math.Max(1, settings.MaxPoolSize / 2));

    public override async Task OpenAsync(bool asNode, CancellationToken cancellation)
    {
        sharedWithOtherNodes = asNode;
        Session session = await ClaimAsync(cancellation);

        // Nodes may all start at once against an empty database.
        await session.ExecuteAsync($"SELECT pg_advisory_lock({MigrationLock})");
        Migrate();
        await session.ExecuteAsync($"SELECT pg_advisory_unlock({MigrationLock})");
    }

    public override Task KeepClaimAsync(CancellationToken cancellation) =>
        claim?.State == ConnectionState.Open ? Task.CompletedTask : ClaimAsync(cancellation);

    public override async ValueTask DisposeAsync()
    {
        await using var pooled = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(pooled);
        if (claim is not null)
            await claim.DisposeAsync();
    }

    internal override DbParameter Parameter(int position, object? value) => NextParameter(value);

    internal override async Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows)
    {
        foreach (object?[][] chunk in rows.Chunk(StatementsPerRoundTrip))
        {
            await using var batch = new NpgsqlBatch((NpgsqlConnection)session.Connection);
            foreach (object?[] values in chunk)
                batch.BatchCommands.Add(BatchCommand(sql, values));
            await batch.ExecuteNonQueryAsync();
        }
    }

    internal override Task<List<StateRow>> ReadStatesAsync(Session session, string stateName, string[] keys)
    {
        // The lateral join keeps to the index, whatever the planner believes of a table that is filling.
        const string Sql = """
            SELECT key, version, payload
            FROM unnest($2) key,
              LATERAL (SELECT version, payload FROM grain_state WHERE state_name = $1 AND grain_key = key LIMIT 1) state
            """;
        return session.QueryAsync(Sql, ReadStateRow, stateName, keys);
    }

    internal override async Task<HashSet<string>> WriteStatesAsync(string stateName, StateRow[] rows)
    {
        // No transaction is begun: one statement commits by itself, so a node that freezes afterwards holds no locks.
        List<string> writtenKeys = await AsWriterAsync(() =>
            ReadAsync(session => UpsertAsync(session, stateName, rows))
        );
        return [.. writtenKeys];
    }

    protected override async Task<DbConnection> ConnectAsync()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync();
        return connection;
    }

    protected override Task PrepareTransactionAsync(Session session)
    {
        if (!sharedWithOtherNodes)
            return Task.CompletedTask;

        // A node that freezes in a transaction must not hold its locks against the others for ever.
        return session.ExecuteAsync("SET LOCAL idle_in_transaction_session_timeout = '20s'");
    }

    // Npgsql numbers parameters without a name in the order in which they are added.
    private static NpgsqlParameter NextParameter(object? value) => new() { Value = ColumnValue(value) };

    private static NpgsqlBatchCommand BatchCommand(string sql, object?[] values)
    {
        var command = new NpgsqlBatchCommand(sql);
        foreach (object? value in values)
            command.Parameters.Add(NextParameter(value));
        return command;
    }

    private static Task<List<string>> UpsertAsync(Session session, string stateName, StateRow[] rows)
    {
        const string Sql = $"""
            INSERT INTO grain_state (state_name, grain_key, version, payload)
            SELECT $1, * FROM unnest($2, $3, $4)
            {UnlessStale}
            RETURNING grain_key
            """;
        string[] keys = [.. rows.Select(row => row.Key)];
        int[] versions = [.. rows.Select(row => row.Version)];
        byte[]?[] payloads = [.. rows.Select(row => row.Payload)];
        return session.QueryAsync(Sql, row => row.GetString(0), stateName, keys, versions, payloads);
    }

    private void Migrate()
    {
        UpgradeEngineBuilder store = DeployChanges.To.PostgresqlDatabase(ConnectionString);
        SchemaMigrator.Postgres.Migrate(store.JournalToPostgresqlTable(null, SchemaMigrator.Journal), Name);
    }

    private async Task<Session> ClaimAsync(CancellationToken cancellation)
    {
        var unpooled = new NpgsqlConnectionStringBuilder(ConnectionString)
        {
            Pooling = false,
            KeepAlive = ClaimKeepAliveSeconds,
        };
        var connection = new NpgsqlConnection(unpooled.ToString());
        try
        {
            await connection.OpenAsync(cancellation);
            var session = new Session(this, connection, transaction: null);

            // A process that was just killed may hold the lock for a moment longer.
            string takeLock = sharedWithOtherNodes ? "pg_advisory_lock_shared" : "pg_advisory_lock";
            await session.ExecuteAsync($"SET lock_timeout = '2s'; SELECT {takeLock}({ClaimLock}); RESET lock_timeout");
            claim?.Dispose();
            claim = connection;
            return session;
        }
        catch (Exception error) when (error is NpgsqlException or SocketException)
        {
            await connection.DisposeAsync();
            throw new StoreUnavailableException(WhyNotClaimed(error), error);
        }
    }

    private string WhyNotClaimed(Exception error)
    {
        if (error is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable })
        {
            return $"{Name} is in use by another SkuGrid process. "
                + "Wait for that to finish or, if it is a cluster, use --server.";
        }

        return $"{Name} cannot be reached: {error.Message}";
    }
}
