using SkuGrid.Planning.Inputs;

namespace SkuGrid.Storage;

/// <summary>The options and units with which files were read, so that the next ones are read alike.</summary>
internal static class ReadingRows
{
    public static async Task<ReadingMemory> ReadingsAsync(this Session session) =>
        new(
            await session.PairsAsync("SELECT header, options FROM readings"),
            await session.PairsAsync("SELECT sku, unit FROM units")
        );

    public static async Task SaveReadingsAsync(this Session session, ReadingMemory memory)
    {
        const string SaveOptions = """
            INSERT INTO readings (header, options) VALUES ($1, $2)
            ON CONFLICT (header) DO UPDATE SET options = excluded.options WHERE readings.options <> excluded.options
            """;
        const string SaveUnit = "INSERT INTO units (sku, unit) VALUES ($1, $2) ON CONFLICT (sku) DO NOTHING";
        await session.ExecuteManyAsync(SaveOptions, memory.Options.Select(ValuesOf));
        await session.ExecuteManyAsync(SaveUnit, memory.Units.Select(ValuesOf));
    }

    private static object?[] ValuesOf(KeyValuePair<string, string> pair) => [pair.Key, pair.Value];

    private static async Task<Dictionary<string, string>> PairsAsync(this Session session, string sql)
    {
        var rows = await session.QueryAsync(sql, row => (row.GetString(0), row.GetString(1)));
        return rows.ToDictionary();
    }
}
