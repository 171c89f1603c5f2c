namespace SkuGrid.Storage;

/// <summary>The cluster's members as the store listed them at one time.</summary>
/// <param name="Version">Rises with every change of a member's status.</param>
/// <param name="Living">How many are not dead.</param>
/// <param name="Json">The rows of all.</param>
internal sealed record MembershipCopy(int Version, long Living, string Json);

/// <summary>
/// Orleans takes its table of members never to go back, and ignores it if it does. A failover or a restored backup can
/// make it so, and then the nodes put back what they knew. Only PostgreSQL has the table.
/// </summary>
internal static class MembershipRows
{
    public static Task<MembershipCopy> MembershipAsync(this Session session)
    {
        // Status 6 is Dead.
        const string Sql = """
            SELECT (SELECT COALESCE(MAX(version), 0) FROM membership_version), COUNT(*) FILTER (WHERE status <> 6),
              COALESCE(json_agg(membership), '[]')::text
            FROM membership
            """;
        return session.SingleAsync(Sql, row => new MembershipCopy(row.GetInt32(0), row.GetInt64(1), row.GetString(2)));
    }

    /// <param name="session">A transaction.</param>
    /// <param name="known">The rows to put back.</param>
    /// <param name="clusterId">The cluster.</param>
    /// <param name="highestVersion">The highest that the node has seen, which the table's must pass.</param>
    /// <returns>How many rows were missing or out of date.</returns>
    public static async Task<int> RestoreMembershipAsync(
        this Session session,
        MembershipCopy known,
        string clusterId,
        int highestVersion
    )
    {
        const string RaiseVersion = """
            INSERT INTO membership_version VALUES ($1, $2 + 1)
            ON CONFLICT (deployment_id) DO UPDATE SET version = GREATEST(membership_version.version, $2) + 1
            """;

        // A member's status only ever rises, from joining to dead.
        const string PutBack = """
            INSERT INTO membership SELECT * FROM json_populate_recordset(NULL::membership, $1::json)
            ON CONFLICT (deployment_id, address, port, generation) DO UPDATE SET status = excluded.status
            WHERE membership.status < excluded.status
            """;
        await session.ExecuteAsync(RaiseVersion, clusterId, highestVersion);
        return await session.ExecuteAsync(PutBack, known.Json);
    }
}
