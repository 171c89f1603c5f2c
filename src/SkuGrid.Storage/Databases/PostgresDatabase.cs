using System.Data;
using System.Data.Common;
using DbUp;
using DbUp.Builder;
using Npgsql;

namespace SkuGrid.Storage;

/// <summary>A store that the nodes of a cluster can share.</summary>
internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings) : Database
{
    public const string IsReadOnlySql = "current_setting('transaction_read_only') = 'on'";

    private const string SilenceCause = "The store has stopped answering.";

    private const int StatementsPerRoundTrip = 1000;
    private const int MembershipConnections = 3;
    private const int MembershipTimeoutSeconds = 5;

    // A connection that does not answer the lightest statement in this time is taken to have gone silent.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(5);

    // Completes when the connections that are open now are given up.
    private volatile TaskCompletionSource givenUp = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private PostgresClaim? claim;
    private bool sharedWithOtherNodes;

    public override string Name =>
        settings.Host?.Contains(',') == true
            ? $"postgres://{settings.Host}/{settings.Database}"
            : $"postgres://{settings.Host}:{settings.Port}/{settings.Database}";

    public override string Invariant => "Npgsql";

    public override string ConnectionString { get; } = settings.ToString();

    /// <summary>A pool of its own for membership and reminders, so that no other work can starve the heartbeat.</summary>
    public string MembershipConnectionString { get; } =
        new NpgsqlConnectionStringBuilder(settings.ToString())
        {
            MinPoolSize = 0,
            MaxPoolSize = MembershipConnections,
            CommandTimeout = MembershipTimeoutSeconds,
        }.ToString();

    /// <summary>For the claim and for migrations: outside the pool, and with no limit on a statement's time.</summary>
    public string PatientConnectionString { get; } =
        new NpgsqlConnectionStringBuilder(settings.ToString()) { Pooling = false, CommandTimeout = 0 }.ToString();

    public override bool MayExist => true;

    // Neither writes nor users' queries can take the whole pool, and so neither holds up the other or a tick's reads.
    protected override SemaphoreSlim Writers { get; } = new(Math.Max(1, settings.MaxPoolSize / 2));

    protected override SemaphoreSlim Askers { get; } = new(Math.Max(1, settings.MaxPoolSize / 2 - 1));

    public override async Task OpenAsync(bool asNode, CancellationToken cancellation)
    {
        sharedWithOtherNodes = asNode;
        claim = await PostgresClaim.TakeAsync(this, asNode, cancellation);
        await claim.MigrateAsync(Migrate, cancellation);
    }

    public override async Task<ClaimState> KeepClaimAsync(CancellationToken cancellation)
    {
        bool wasLost = claim is null;
        claim ??= await PostgresClaim
            .TakeAsync(this, sharedWithOtherNodes, cancellation)
            .WaitAsync(TimeToClaim(), cancellation);
        (bool isReadOnly, bool isSuperseded) = await LookAtClaimAsync(claim, cancellation);
        if (isReadOnly)
        {
            // Another of the hosts may have become the primary.
            DropClaim();
            throw new StoreUnavailableException(StoreFault.ReadOnlyCause);
        }

        if (isSuperseded)
            return ClaimState.Superseded;

        return wasLost ? ClaimState.Renewed : ClaimState.Kept;
    }

    public override async Task<bool> TakesWritesAsync(CancellationToken cancellation)
    {
        const string Sql = $"SELECT {IsReadOnlySql} FROM store";
        bool isReadOnly = await ReadAsync(session => session.SingleAsync(Sql, row => row.GetBoolean(0)), cancellation);
        if (isReadOnly)
            ClearPools();

        return !isReadOnly;
    }

    public override async ValueTask DisposeAsync()
    {
        ClearPools();
        if (claim is not null)
            await claim.DisposeAsync();
    }

    internal override DbParameter Parameter(int position, object? value) => NextParameter(value);

    internal override async Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows)
    {
        foreach (object?[][] chunk in rows.Chunk(StatementsPerRoundTrip))
        {
            await using var batch = new NpgsqlBatch((NpgsqlConnection)session.Connection);
            batch.Timeout = session.TimeoutSeconds(settings.CommandTimeout);
            foreach (object?[] values in chunk)
                batch.BatchCommands.Add(BatchCommand(sql, values));

            await batch.ExecuteNonQueryAsync(session.Cancellation);
        }
    }

    /// <summary>One statement with an array for each column, which costs the server far less than one for each row.</summary>
    internal override Task InsertAsync(Session session, string table, ColumnValues[] columns)
    {
        string names = string.Join(", ", columns.Select(column => column.Name));
        string arrays = string.Join(", ", columns.Select((_, index) => $"${index + 1}"));
        object?[] values = [.. columns.Select(column => column.Values)];
        return session.ExecuteAsync($"INSERT INTO {table} ({names}) SELECT * FROM unnest({arrays})", values);
    }

    internal override Task<List<StateRow>> ReadStatesAsync(Session session, string stateName, string[] keys) =>
        PostgresStates.ReadAsync(session, stateName, keys);

    internal override async Task<HashSet<string>> WriteStatesAsync(string stateName, StateRow[] rows)
    {
        // No transaction is begun: one statement commits by itself, so a node that freezes afterwards holds no locks.
        List<string> writtenKeys = await AsWriterAsync(() =>
            ReadAsync(session => PostgresStates.WriteAsync(session, stateName, rows))
        );
        return [.. writtenKeys];
    }

    internal override Task<bool> HoldsStatesAsync(Session session, string stateName, StateVersion[] states) =>
        PostgresStates.HoldsAsync(session, stateName, states);

    protected override DbConnection NewConnection() => new NpgsqlConnection(ConnectionString);

    /// <summary>Does not wait for Npgsql, which cannot end a statement while the server is silent.</summary>
    protected override async Task<T> WatchAsync<T>(Task<T> work)
    {
        if (await Task.WhenAny(work, givenUp.Task) != work)
        {
            work.Ignore();
            throw new StoreUnavailableException(SilenceCause);
        }

        try
        {
            return await work;
        }
        catch (NpgsqlException error) when (SpoilsOtherConnections(error))
        {
            ClearPools();
            throw;
        }
    }

    protected override Task PrepareTransactionAsync(Session session)
    {
        if (!sharedWithOtherNodes)
            return Task.CompletedTask;

        // A node that freezes or is cut off in a transaction must not hold its locks against the others for ever.
        // This statement is always brief, which finds a connection that went silent while it lay in the pool.
        string limit = session.IsPatient ? "20s" : "8s";
        return (session with { IsPatient = false }).ExecuteAsync(
            $"SET LOCAL idle_in_transaction_session_timeout = '{limit}'"
        );
    }

    private static bool SpoilsOtherConnections(NpgsqlException error) =>
        error.InnerException is TimeoutException || error.SqlState == PostgresErrorCodes.ReadOnlySqlTransaction;

    // Npgsql numbers parameters without a name in the order in which they are added.
    private static NpgsqlParameter NextParameter(object? value) => new() { Value = ColumnValue(value) };

    private static NpgsqlBatchCommand BatchCommand(string sql, object?[] values)
    {
        var command = new NpgsqlBatchCommand(sql);
        foreach (object? value in values)
            command.Parameters.Add(NextParameter(value));

        return command;
    }

    // Each host may use up the time to connect.
    private TimeSpan TimeToClaim()
    {
        int hosts = 1 + (settings.Host ?? "").Count(',');
        return Silence + TimeSpan.FromSeconds(hosts * settings.Timeout);
    }

    private async Task<(bool IsReadOnly, bool IsSuperseded)> LookAtClaimAsync(
        PostgresClaim held,
        CancellationToken cancellation
    )
    {
        try
        {
            return await held.LookAsync().WaitAsync(Silence, cancellation);
        }
        catch (TimeoutException)
        {
            DropClaim();
            GiveUpConnections();
            throw new StoreUnavailableException(SilenceCause);
        }
        catch (DbException)
        {
            DropClaim();
            throw;
        }
    }

    private void DropClaim()
    {
        // Closing a silent connection may take long, and nothing depends on it.
        if (Interlocked.Exchange(ref claim, null) is { } dropped)
            Task.Run(() => dropped.DisposeAsync().AsTask()).Ignore();

        ClearPools();
    }

    private void GiveUpConnections()
    {
        TaskCompletionSource ofOpenOnes = givenUp;
        givenUp = new(TaskCreationOptions.RunContinuationsAsynchronously);
        ofOpenOnes.SetResult();
    }

    private void ClearPools()
    {
        foreach (string pool in new[] { ConnectionString, MembershipConnectionString })
        {
            using var pooled = new NpgsqlConnection(pool);
            NpgsqlConnection.ClearPool(pooled);
        }
    }

    private void Migrate()
    {
        UpgradeEngineBuilder store = DeployChanges.To.PostgresqlDatabase(PatientConnectionString);
        SchemaMigrator.Postgres.Migrate(store.JournalToPostgresqlTable(null, SchemaMigrator.Journal), Name);
    }
}
