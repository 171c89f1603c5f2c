namespace SkuGrid.Storage;

/// <summary>PostgreSQL's statements for many grain states at once.</summary>
internal static class PostgresStates
{
    // The lateral join keeps to the index, whatever the planner believes of a table that is filling.
    private const string RowOfKey = """
        LATERAL (SELECT version, payload FROM grain_state WHERE state_name = $1 AND grain_key = key LIMIT 1) state
        """;

    public static Task<List<StateRow>> ReadAsync(Session session, string stateName, string[] keys)
    {
        const string Sql = $"SELECT key, version, payload FROM unnest($2) key, {RowOfKey}";
        return session.QueryAsync(Sql, StateRow.Read, stateName, keys);
    }

    /// <returns>The keys of the rows that were written.</returns>
    public static Task<List<string>> WriteAsync(Session session, string stateName, StateRow[] rows)
    {
        // A later version is no first row, which it would become if the store had lost the first.
        const string Sql = $"""
            INSERT INTO grain_state (state_name, grain_key, version, payload)
            SELECT $1, key, version, payload FROM unnest($2, $3, $4, $5) given (key, version, payload, run)
            WHERE (version = 1 OR EXISTS (SELECT FROM {RowOfKey}))
              AND (run IS NULL OR run IN (SELECT started_at FROM runs WHERE finished_at IS NULL))
            {StateRow.UnlessStale}
            RETURNING grain_key
            """;
        string[] keys = [.. rows.Select(row => row.Key)];
        int[] versions = [.. rows.Select(row => row.Version)];
        byte[]?[] payloads = [.. rows.Select(row => row.Payload)];
        long?[] runs = [.. rows.Select(row => row.ForRun?.ToUnixTimeMilliseconds())];
        return session.QueryAsync(Sql, row => row.GetString(0), stateName, keys, versions, payloads, runs);
    }

    public static Task<bool> HoldsAsync(Session session, string stateName, StateVersion[] states)
    {
        const string Sql = $"""
            SELECT COUNT(*) = cardinality($2) FROM unnest($2, $3) given (key, version), {RowOfKey}
            WHERE state.version = given.version
            """;
        string[] keys = [.. states.Select(state => state.Key)];
        int[] versions = [.. states.Select(state => state.Version)];
        return session.SingleAsync(Sql, row => row.GetBoolean(0), stateName, keys, versions);
    }
}
