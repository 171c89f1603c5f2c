using System.Data.Common;
using DbUp.Builder;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>The store cannot be used just now. The message is meant for the user, and holds no secret.</summary>
internal sealed class StoreUnavailableException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>The seam between PostgreSQL and SQLite. Statements are shared, with parameters written $1, $2, ….</summary>
internal abstract class Database : IAsyncDisposable
{
    protected const string UnlessStale =
        "ON CONFLICT (state_name, grain_key) DO UPDATE SET version = excluded.version, payload = excluded.payload WHERE grain_state.version = excluded.version - 1";

    /// <summary>Intakes take turns anyway. Waiting here, they hold no connection meanwhile.</summary>
    public SemaphoreSlim IntakeTurn { get; } = new(1);

    public SkuStorage SkuStorage { get; set; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The time that goes on record, to the second.</summary>
    public DateTimeOffset Now => DateTimeOffset.FromUnixTimeSeconds(Time.GetUtcNow().ToUnixTimeSeconds());

    /// <summary>Bounds how many write at once.</summary>
    protected abstract SemaphoreSlim Writers { get; }

    /// <summary>How messages name the store.</summary>
    public abstract string Name { get; }

    /// <summary>The ADO.NET invariant name that Orleans knows this database by.</summary>
    public abstract string Invariant { get; }

    public abstract string ConnectionString { get; }

    /// <summary>False where it is certain, without touching anything, that there is no store yet.</summary>
    public abstract bool MayExist { get; }

    /// <summary>A SQLite file, or a postgres:// URL. Nothing is opened yet.</summary>
    public static Database At(string store) =>
        store.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || store.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase) ? new PostgresDatabase(store)
        : store.Contains("://", StringComparison.Ordinal) || store.Contains("password=", StringComparison.OrdinalIgnoreCase) || string.IsNullOrWhiteSpace(store)
            ? throw new InputException("--store", "give the path of a SQLite file, or a URL such as postgres://user@host/database.")
            : new SqliteDatabase(store);

    /// <summary>Claims the store, and creates or migrates its schema.</summary>
    /// <param name="asNode">Whether the claim is shared with the other nodes of a cluster, where the database allows one.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public abstract Task OpenAsync(bool asNode, CancellationToken cancellation);

    /// <summary>Renews the claim if a restart of the database has dropped it.</summary>
    public virtual Task KeepClaimAsync(CancellationToken cancellation) => Task.CompletedTask;

    public async Task<T> ReadAsync<T>(Func<Session, Task<T>> read)
    {
        await using DbConnection connection = await ConnectAsync();
        return await read(new Session(this, connection, null));
    }

    /// <summary>Runs in one transaction, which is durable once this returns and leaves no trace if it throws.</summary>
    public Task<T> WriteAsync<T>(Func<Session, Task<T>> write, bool commit = true) => AsWriterAsync(async () =>
    {
        await using DbConnection connection = await ConnectAsync();
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        var session = new Session(this, connection, transaction);
        await BeganAsync(session);
        T result = await write(session);
        await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        return result;
    });

    public Task<T> AsWriterAsync<T>(Func<Task<T>> write) => Writers.InTurnAsync(write);

    public abstract ValueTask DisposeAsync();

    internal abstract DbParameter Parameter(int position, object? value);

    internal abstract Task ExecuteManyAsync(Session session, string sql, IEnumerable<object?[]> rows);

    internal abstract Task<List<StateRow>> ReadStatesAsync(Session session, string stateName, string[] keys);

    /// <summary>Commits each row whose version follows the stored one.</summary>
    /// <returns>The keys of those rows.</returns>
    internal abstract Task<HashSet<string>> WriteStatesAsync(string stateName, StateRow[] rows);

    protected static StateRow State(DbDataReader row) => new(row.GetString(0), row.GetInt32(1), row.IsDBNull(2) ? null : row.GetFieldValue<byte[]>(2));

    protected abstract Task<DbConnection> ConnectAsync();

    protected virtual Task BeganAsync(Session session) => Task.CompletedTask;

    /// <summary>Applies the migrations that are still missing, all or none of them.</summary>
    protected void Migrate(UpgradeEngineBuilder builder, string dialect, string blobType, string ordinalCollation)
    {
        DbUp.Engine.UpgradeEngine engine = builder
            .WithScriptsEmbeddedInAssembly(typeof(Database).Assembly, name => name.Split('.') is [_, "sql"] || name.EndsWith($".{dialect}.sql", StringComparison.Ordinal))
            .WithVariable("blob", blobType)
            .WithVariable("ordinal", ordinalCollation)
            .WithTransaction()
            .LogToNowhere()
            .Build();
        if (engine.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
            throw new InputException(Name, $"this store was written by a newer version of SkuGrid (it has migration {unknown}). Upgrade SkuGrid to open it.");
        if (engine.PerformUpgrade() is { Successful: false } result)
            throw new StoreUnavailableException($"{Name}: the schema could not be created or migrated, and is unchanged. {result.Error.Message}", result.Error);
    }
}
