namespace SkuGrid.Storage;

/// <summary>The options with which files were read, so that the next file with the same header needs none.</summary>
internal static class ReadingRows
{
    /// <summary>By the hash of the header.</summary>
    public static async Task<Dictionary<string, string>> ReadingsAsync(this Session session)
    {
        var rows = await session.QueryAsync("SELECT header, options FROM readings", row =>
            (row.GetString(0), row.GetString(1))
        );
        return rows.ToDictionary();
    }

    public static Task SaveReadingsAsync(this Session session, Dictionary<string, string> readings)
    {
        const string Sql = """
            INSERT INTO readings (header, options) VALUES ($1, $2)
            ON CONFLICT (header) DO UPDATE SET options = excluded.options WHERE readings.options <> excluded.options
            """;
        return session.ExecuteManyAsync(Sql, readings.Select(reading => new object?[] { reading.Key, reading.Value }));
    }
}
