using System.Diagnostics;
using System.Net.Sockets;
using Npgsql;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Storage;

/// <summary>
/// A process's hold on a PostgreSQL store: advisory locks that last as long as one connection does. A node also holds a
/// lock named after its edition of the schema, by which nodes of different versions see each other.
/// </summary>
internal sealed class PostgresClaim : IAsyncDisposable
{
    // Advisory lock keys: the bytes of "SkuGrid" and a counter. Those of editions are "SkuG" and the edition.
    private const long ClaimLock = 0x536B7547726964_01;
    private const long MigrationLock = ClaimLock + 1;
    private const int EditionLocks = 0x536B7547;

    // The edition of each process that holds the claim. Version 0.1.0 takes no lock for its edition, and so has 0.
    private static readonly string EditionsSql = $"""
        WITH held AS (
          SELECT pid, objid::bigint, objsubid FROM pg_locks
          WHERE locktype = 'advisory' AND granted AND classid = {EditionLocks}
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
        SELECT COALESCE(edition.objid, 0)::integer
        FROM held claim LEFT JOIN held edition ON edition.pid = claim.pid AND edition.objsubid = 2
        WHERE claim.objsubid = 1 AND claim.objid = {ClaimLock & uint.MaxValue}
        """;

    private static readonly int Edition = SchemaMigrator.Postgres.Edition;
    private static readonly TimeSpan PatienceWithOlderNodes = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan PatienceWithFirstVersion = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly Session session;
    private readonly string storeName;

    private PostgresClaim(Session session, string storeName)
    {
        this.session = session;
        this.storeName = storeName;
    }

    /// <param name="database">The store.</param>
    /// <param name="asNode">Whether other nodes may hold it too.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public static async Task<PostgresClaim> TakeAsync(
        PostgresDatabase database,
        bool asNode,
        CancellationToken cancellation
    )
    {
        var connection = new NpgsqlConnection(database.PatientConnectionString);
        try
        {
            await connection.OpenAsync(cancellation);
            var session = new Session(database, connection);
            await session.ExecuteAsync(LockingSql(asNode));
            return new(session, database.Name);
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException)
        {
            await connection.DisposeAsync();
            throw new StoreUnavailableException(WhyNotClaimed(error, database.Name), error);
        }
    }

    /// <summary>Migrates once no older node is left. Those leave by themselves when they see this one's lock.</summary>
    public async Task MigrateAsync(Action migrate, CancellationToken cancellation)
    {
        await WaitForOlderNodesAsync(cancellation);

        // Nodes may all start at once against an empty database.
        await (session with { Cancellation = cancellation }).ExecuteAsync($"SELECT pg_advisory_lock({MigrationLock})");
        migrate();
        await session.ExecuteAsync($"SELECT pg_advisory_unlock({MigrationLock})");
    }

    public async Task<(bool IsReadOnly, bool IsSuperseded)> LookAsync()
    {
        string sql = $"""
            SELECT {PostgresDatabase.IsReadOnlySql},
              (SELECT COUNT(*) FROM {SchemaMigrator.Journal}) > $1 OR $1 < ANY ({EditionsSql})
            """;
        return await session.SingleAsync(sql, row => (row.GetBoolean(0), row.GetBoolean(1)), Edition);
    }

    public ValueTask DisposeAsync() => session.Connection.DisposeAsync();

    private static string LockingSql(bool asNode)
    {
        string takeLocks = asNode
            ? $"SELECT pg_advisory_lock_shared({EditionLocks}, {Edition}); SELECT pg_advisory_lock_shared({ClaimLock})"
            : $"SELECT pg_advisory_lock({EditionLocks}, {Edition}); SELECT pg_advisory_lock({ClaimLock})";

        // The server must drop the claim of a machine that has vanished. A process that was just killed may hold its
        // locks for a moment longer.
        return $"""
            SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 2; SET tcp_user_timeout = 20000;
            SET lock_timeout = '2s'; {takeLocks}; RESET lock_timeout
            """;
    }

    private static string WhyNotClaimed(Exception error, string storeName)
    {
        if (error is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable })
        {
            return $"{storeName} is in use by another SkuGrid process. "
                + "Wait for that to finish or, if it is a cluster, use --server.";
        }

        return $"{storeName} cannot be reached: {error.GetBaseException().Message}";
    }

    private async Task WaitForOlderNodesAsync(CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            List<int> editions = await session.QueryAsync(EditionsSql, row => row.GetInt32(0));
            if (editions.Max() > Edition)
            {
                throw new InputException(
                    storeName,
                    "a newer version of SkuGrid is running on this store. Upgrade SkuGrid to join it."
                );
            }

            int oldest = editions.Min();
            if (oldest == Edition)
                return;

            if (waited.Elapsed > (oldest == 0 ? PatienceWithFirstVersion : PatienceWithOlderNodes))
            {
                throw new StoreUnavailableException(
                    $"{storeName} is in use by nodes of an older version that do not leave by themselves. "
                        + "Stop all of them, and then start this one. The store is unchanged."
                );
            }

            await Task.Delay(PollInterval, cancellation);
        }
    }
}
