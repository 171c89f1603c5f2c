using SkuGrid.Planning.Sales;

namespace SkuGrid.Storage;

/// <summary>
/// Each SKU's latest batches of till lines. A batch is stored as its day number, its count, its first mark and the
/// distance to its last, each as an unsigned LEB128, and then its sum as a double.
/// </summary>
internal static class LineRows
{
    /// <summary>By SKU id, for a range of ids.</summary>
    public static async Task<Dictionary<int, List<LineBatch>>> LinesAsync(this Session session, int firstId, int lastId)
    {
        const string Sql = "SELECT sku_id, batches FROM sales_lines WHERE sku_id BETWEEN $1 AND $2";
        var rows = await session.QueryAsync(
            Sql,
            row => (row.GetInt32(0), Decode(row.GetFieldValue<byte[]>(1))),
            firstId,
            lastId
        );
        return rows.ToDictionary();
    }

    public static Task SaveLinesAsync(this Session session, IEnumerable<(int SkuId, List<LineBatch> Batches)> rows)
    {
        const string Sql = """
            INSERT INTO sales_lines (sku_id, batches) VALUES ($1, $2)
            ON CONFLICT (sku_id) DO UPDATE SET batches = excluded.batches
            """;
        return session.ExecuteManyAsync(Sql, rows.Select(row => new object?[] { row.SkuId, Encode(row.Batches) }));
    }

    private static byte[] Encode(List<LineBatch> batches)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (LineBatch batch in batches)
        {
            writer.Write7BitEncodedInt(batch.Date.DayNumber);
            writer.Write7BitEncodedInt(batch.Count);
            writer.Write7BitEncodedInt64(batch.First.Bits);
            writer.Write7BitEncodedInt64(batch.Last.Bits - batch.First.Bits);
            writer.Write(batch.Net);
        }

        return stream.ToArray();
    }

    private static List<LineBatch> Decode(byte[] bytes)
    {
        List<LineBatch> batches = [];
        using var reader = new BinaryReader(new MemoryStream(bytes));
        while (reader.BaseStream.Position < bytes.Length)
        {
            DateOnly date = DateOnly.FromDayNumber(reader.Read7BitEncodedInt());
            int count = reader.Read7BitEncodedInt();
            long first = reader.Read7BitEncodedInt64();
            long last = first + reader.Read7BitEncodedInt64();
            batches.Add(new(date, count, new(first), new(last), reader.ReadDouble()));
        }

        return batches;
    }
}
