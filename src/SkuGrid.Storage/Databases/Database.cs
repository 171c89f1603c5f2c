using System.Data.Common;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The seam between PostgreSQL and SQLite. Statements are shared, with parameters written $1, $2, ….</summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>Ends an insert into <c>grain_state</c>, so that a row is replaced only by its next version.</summary>
    protected const string UnlessStale = """
        ON CONFLICT (state_name, grain_key) DO UPDATE SET version = excluded.version, payload = excluded.payload
        WHERE grain_state.version = excluded.version - 1
        """;

    /// <summary>Intakes take turns anyway. Waiting here, they hold no connection meanwhile.</summary>
    public SemaphoreSlim IntakeTurn { get; } = new(1);

    public SkuStorage SkuStorage { get; set; }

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

    /// <summary>A SQLite file, or a postgres:// URL. Nothing is opened yet.</summary>
    public static Database At(string store)
    {
        if (PostgresUrl.HasScheme(store))
            return new PostgresDatabase(PostgresUrl.Parse(store));

        bool isOtherUrl = store.Contains("://", StringComparison.Ordinal);
        bool isConnectionString = store.Contains("password=", StringComparison.OrdinalIgnoreCase);
        if (isOtherUrl || isConnectionString || string.IsNullOrWhiteSpace(store))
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

    /// <summary>Renews the claim if a restart of the database has dropped it.</summary>
    public virtual Task KeepClaimAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Runs on a connection of its own, outside any transaction.</summary>
    public async Task<T> ReadAsync<T>(Func<Session, Task<T>> read)
    {
        await using DbConnection connection = await ConnectAsync();
        return await read(new Session(this, connection, transaction: null));
    }

    /// <summary>Runs in one transaction, which is durable once this returns and leaves no trace if it throws.</summary>
    /// <param name="write">The work.</param>
    /// <param name="commit">False rolls the work back even if it succeeds.</param>
    public Task<T> WriteAsync<T>(Func<Session, Task<T>> write, bool commit = true) =>
        AsWriterAsync(() => InTransactionAsync(write, commit));

    /// <summary>Waits for a place among the <see cref="Writers"/>, and holds it while the work runs.</summary>
    public Task<T> AsWriterAsync<T>(Func<Task<T>> write) => Writers.InTurnAsync(write);

    public abstract ValueTask DisposeAsync();

    /// <summary>The parameter that a statement calls $<paramref name="position"/>.</summary>
    internal abstract DbParameter Parameter(int position, object? value);

    internal abstract Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows);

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

    protected static StateRow ReadStateRow(DbDataReader row) =>
        new(
            Key: row.GetString(0),
            Version: row.GetInt32(1),
            Payload: row.IsDBNull(2) ? null : row.GetFieldValue<byte[]>(2)
        );

    protected abstract Task<DbConnection> ConnectAsync();

    /// <summary>Runs first in every transaction.</summary>
    protected virtual Task PrepareTransactionAsync(Session session) => Task.CompletedTask;

    private async Task<T> InTransactionAsync<T>(Func<Session, Task<T>> write, bool commit)
    {
        await using DbConnection connection = await ConnectAsync();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        var session = new Session(this, connection, transaction);
        await PrepareTransactionAsync(session);

        T result = await write(session);
        if (commit)
            await transaction.CommitAsync();
        else
            await transaction.RollbackAsync();
        return result;
    }
}
