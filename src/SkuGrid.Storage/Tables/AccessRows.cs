using System.Data.Common;

namespace SkuGrid.Storage;

internal sealed record KeyRow(string Name, string Role, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt);

/// <summary>Named keys, and the browsers that have signed out.</summary>
internal static class AccessRows
{
    private const string SelectKeys = "SELECT name, role, created_at, revoked_at FROM named_keys";

    public static Task<List<KeyRow>> KeysAsync(this Session session) =>
        session.QueryAsync($"{SelectKeys} ORDER BY created_at, name", ReadKey);

    /// <returns>Null if there is no such key, or it has been revoked.</returns>
    public static Task<KeyRow?> KeyWithDigestAsync(this Session session, string digest) =>
        session.SingleOrNullAsync($"{SelectKeys} WHERE digest = $1 AND revoked_at IS NULL", ReadKey, digest);

    /// <returns>False if the name has been used.</returns>
    public static async Task<bool> TryAddKeyAsync(
        this Session session,
        string name,
        string role,
        string digest,
        Signature signature
    )
    {
        const string Sql = """
            INSERT INTO named_keys (name, role, digest, created_at) VALUES ($1, $2, $3, $4)
            ON CONFLICT (name) DO NOTHING
            """;
        await session.LockAsync();
        if (await session.ExecuteAsync(Sql, name, role, digest, signature.At.ToUnixTimeMilliseconds()) == 0)
            return false;

        await session.RecordAsync(signature, AuditEntry.OfNewKey(name, role));
        return true;
    }

    /// <returns>The key as it now stands; null if there is none of that name.</returns>
    public static async Task<KeyRow?> RevokeKeyAsync(this Session session, string name, Signature signature)
    {
        const string Sql = "UPDATE named_keys SET revoked_at = $2 WHERE name = $1 AND revoked_at IS NULL";
        await session.LockAsync();
        if (await session.ExecuteAsync(Sql, name, signature.At.ToUnixTimeMilliseconds()) > 0)
            await session.RecordAsync(signature, AuditEntry.OfRevokedKey(name));

        return await session.SingleOrNullAsync($"{SelectKeys} WHERE name = $1", ReadKey, name);
    }

    public static Task<bool> HasSignedOutAsync(this Session session, string id) =>
        session.SingleAsync("SELECT EXISTS (SELECT 1 FROM sign_outs WHERE session = $1)", row => row.GetBoolean(0), id);

    public static async Task<int> SignOutAsync(
        this Session session,
        string id,
        DateTimeOffset expires,
        DateTimeOffset now
    )
    {
        const string Sql =
            "INSERT INTO sign_outs (session, expires_at) VALUES ($1, $2) ON CONFLICT (session) DO NOTHING";

        // The day's margin is for nodes whose clocks differ.
        await session.ExecuteAsync(
            "DELETE FROM sign_outs WHERE expires_at < $1",
            now.AddDays(-1).ToUnixTimeMilliseconds()
        );
        return await session.ExecuteAsync(Sql, id, expires.ToUnixTimeMilliseconds());
    }

    private static KeyRow ReadKey(DbDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.GetTime(2), row.IsDBNull(3) ? null : row.GetTime(3));
}
