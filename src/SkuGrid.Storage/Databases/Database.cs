using System.Data.Common;
using System.Text.RegularExpressions;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The seam between PostgreSQL and SQLite. Statements are shared, with parameters written $1, $2, ….</summary>
internal abstract partial class Database : IAsyncDisposable
{
    /// <summary>Intakes take turns anyway. Waiting here, they hold no connection meanwhile.</summary>
    public SemaphoreSlim IntakeTurn { get; } = new(1);

    public SkuStorage SkuStorage { get; set; }

    /// <summary>Whether a webhook is set, so that events are kept for it.</summary>
    public bool HasWebhook { get; set; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The time that goes on record, to the second.</summary>
    public DateTimeOffset Now => DateTimeOffset.FromUnixTimeSeconds(Time.GetUtcNow().ToUnixTimeSeconds());

    /// <summary>How messages name the store.</summary>
    public abstract string Name { get; }

    /// <summary>The ADO.NET invariant name that Orleans knows this database by.</summary>
    public abstract string Invariant { get; }

    public abstract string ConnectionString { get; }

    /// <summary>False where it is certain, without touching anything, that there is no store yet.</summary>
    public abstract bool MayExist { get; }

    /// <summary>Bounds how many write at once.</summary>
    protected abstract SemaphoreSlim Writers { get; }

    /// <summary>Bounds how many of users' queries run at once.</summary>
    protected abstract SemaphoreSlim Askers { get; }

    /// <summary>A SQLite file, or a postgres:// URL. Nothing is opened yet.</summary>
    public static Database At(string store)
    {
        if (PostgresUrl.HasScheme(store))
            return new PostgresDatabase(PostgresUrl.Parse(store, Environment.GetEnvironmentVariable));

        // A new, empty file of such a name would give orders without the store's history.
        bool isMeantForServer = ServerAddress().IsMatch(store) && !File.Exists(store);
        if (isMeantForServer || string.IsNullOrWhiteSpace(store))
        {
            throw new InputException(
                "--store",
                "give the path of a SQLite file, or a URL such as postgres://user@host/database."
            );
        }

        return new SqliteDatabase(store);
    }

    /// <summary>Claims the store, and creates or migrates its schema.</summary>
    /// <param name="asNode">
    /// Whether the claim is shared with the other nodes of a cluster, where the database allows one.
    /// </param>
    /// <param name="cancellation">Stops the waiting.</param>
    public abstract Task OpenAsync(bool asNode, CancellationToken cancellation);

    /// <summary>Checks the claim, and takes it again if it was lost. Throws while the store cannot be written.</summary>
    public virtual Task<ClaimState> KeepClaimAsync(CancellationToken cancellation) => Task.FromResult(ClaimState.Kept);

    /// <summary>Throws if the store does not answer.</summary>
    public virtual async Task<bool> TakesWritesAsync(CancellationToken cancellation)
    {
        await ReadAsync(session => session.RevisionAsync(), cancellation);
        return true;
    }

    /// <summary>The node's own brief reads, on a connection of their own and outside any transaction.</summary>
    public Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation = default) =>
        WatchAsync(OnConnectionAsync(read, isPatient: false, cancellation));

    /// <summary>The same for a user's query, which may take long, waits its turn, and ends when the user leaves.</summary>
    public Task<T> AskAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation) =>
        Askers.InTurnAsync(() => WatchAsync(OnConnectionAsync(read, isPatient: true, cancellation)), cancellation);

    /// <summary>Runs in one transaction, which is durable once this returns and leaves no trace if the work throws.</summary>
    /// <param name="write">The work.</param>
    /// <param name="commit">False rolls the work back even if it succeeds.</param>
    public Task<T> WriteAsync<T>(Func<Session, Task<T>> write, bool commit = true) =>
        InTransactionAsync(write, isPatient: true, commit);

    /// <summary>The same for the steps of a tick, which are better tried again than waited for.</summary>
    public Task<T> WriteBrieflyAsync<T>(Func<Session, Task<T>> write) =>
        InTransactionAsync(write, isPatient: false, commit: true);

    /// <summary>Waits for a place among the <see cref="Writers"/>, and holds it while the work runs.</summary>
    public Task<T> AsWriterAsync<T>(Func<Task<T>> write) => Writers.InTurnAsync(write);

    public abstract ValueTask DisposeAsync();

    /// <summary>The parameter that a statement calls $<paramref name="position"/>.</summary>
    internal abstract DbParameter Parameter(int position, object? value);

    internal abstract Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows);

    internal abstract Task InsertAsync(Session session, string table, ColumnValues[] columns);

    /// <summary>Whether these are the stored versions. After a failover, a write that was answered may be gone.</summary>
    internal abstract Task<bool> HoldsStatesAsync(Session session, string stateName, StateVersion[] states);

    /// <summary>The rows of those keys that have one, in any order.</summary>
    internal abstract Task<List<StateRow>> ReadStatesAsync(Session session, string stateName, string[] keys);

    /// <summary>Commits each row whose version follows the stored one.</summary>
    /// <returns>The keys of those rows.</returns>
    internal abstract Task<HashSet<string>> WriteStatesAsync(string stateName, StateRow[] rows);

    /// <summary>A value as the driver takes it. A period is stored as its number.</summary>
    protected static object ColumnValue(object? value) =>
        value switch
        {
            null => DBNull.Value,
            Period period => period.Number,
            _ => value,
        };

    protected abstract DbConnection NewConnection();

    /// <summary>Sees all work on a connection, and may give up waiting for it.</summary>
    protected virtual Task<T> WatchAsync<T>(Task<T> work) => work;

    /// <summary>Runs first in every transaction.</summary>
    protected virtual Task PrepareTransactionAsync(Session session) => Task.CompletedTask;

    [GeneratedRegex(
        @"://|password=|^postgres(ql)?:|(^|[\s;])(host|hostaddr|server|dbname|database|service)\s*=",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ServerAddress();

    private async Task<T> OnConnectionAsync<T>(
        Func<Session, Task<T>> work,
        bool isPatient,
        CancellationToken cancellation
    )
    {
        await using DbConnection connection = NewConnection();
        await connection.OpenAsync(cancellation);
        return await work(new Session(this, connection) { IsPatient = isPatient, Cancellation = cancellation });
    }

    private Task<T> InTransactionAsync<T>(Func<Session, Task<T>> write, bool isPatient, bool commit)
    {
        async Task<T> TransactAsync(Session outside)
        {
            await using DbTransaction transaction = await outside.Connection.BeginTransactionAsync();
            Session session = outside with { Transaction = transaction };
            await PrepareTransactionAsync(session);
            T result = await write(session);
            if (commit)
                await transaction.CommitAsync();
            else
                await transaction.RollbackAsync();

            return result;
        }

        return AsWriterAsync(() => WatchAsync(OnConnectionAsync(TransactAsync, isPatient, CancellationToken.None)));
    }
}
