using System.Security.Authentication;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace SkuGrid.Storage;

internal enum StoreFaultKind
{
    /// <summary>A restart, a failover or a busy moment. The same work will succeed later.</summary>
    Passing,

    /// <summary>The disk is full.</summary>
    Full,

    /// <summary>The same work will fail again until somebody mends the cause.</summary>
    Permanent,
}

/// <summary>What went wrong in the store, in words that hold no secret.</summary>
internal sealed record StoreFault(StoreFaultKind Kind, string Cause)
{
    public const string ReadOnlyCause = "The store is read-only.";

    private const string KindKey = "skugrid.store-fault";
    private const string IdleInTransactionTimeout = "25P03";

    private const int SqliteBusy = 5;
    private const int SqliteLocked = 6;
    private const int SqliteFull = 13;

    /// <returns>Null if the store had no part in the error.</returns>
    public static StoreFault? Of(Exception? error) =>
        error switch
        {
            null => null,
            PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => new(
                StoreFaultKind.Passing,
                ReadOnlyCause
            ),
            PostgresException refusal => new(
                KindOf(refusal),
                $"The store answered {refusal.SqlState}: {refusal.MessageText}."
            ),
            NpgsqlException => Unreachable(error.GetBaseException()),
            SqliteException refusal => new(KindOf(refusal), refusal.Message),
            NewerFormatException => new(StoreFaultKind.Permanent, error.Message),
            StoreUnavailableException => Of(error.InnerException) ?? new(StoreFaultKind.Passing, error.Message),
            OrleansException when error.Data[KindKey] is int kind => new((StoreFaultKind)kind, error.Message),
            _ => Of(error.InnerException),
        };

    /// <summary>A form that reaches other nodes and clients, which the drivers' own exceptions do not.</summary>
    public OrleansException ToException() => new(Cause) { Data = { [KindKey] = (int)Kind } };

    private static StoreFault Unreachable(Exception cause)
    {
        StoreFaultKind kind = cause is AuthenticationException ? StoreFaultKind.Permanent : StoreFaultKind.Passing;
        return new(kind, $"The store cannot be reached: {cause.Message.TrimEnd('.')}.");
    }

    private static StoreFaultKind KindOf(PostgresException refusal) =>
        refusal.SqlState switch
        {
            PostgresErrorCodes.DiskFull => StoreFaultKind.Full,

            // Npgsql takes this for transient, but it is also the answer to a table that cannot be replicated.
            PostgresErrorCodes.ObjectNotInPrerequisiteState => StoreFaultKind.Permanent,
            PostgresErrorCodes.QueryCanceled or IdleInTransactionTimeout => StoreFaultKind.Passing,
            _ => refusal.IsTransient ? StoreFaultKind.Passing : StoreFaultKind.Permanent,
        };

    private static StoreFaultKind KindOf(SqliteException refusal) =>
        refusal.SqliteErrorCode switch
        {
            SqliteBusy or SqliteLocked => StoreFaultKind.Passing,
            SqliteFull => StoreFaultKind.Full,
            _ => StoreFaultKind.Permanent,
        };
}
