using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The doubts about the data that the coming orders are to mention.</summary>
internal static class DoubtRows
{
    public static async Task SaveDoubtsAsync(this Session session, Input input, Period period)
    {
        IEnumerable<object?[]> reviewed = input.Reviewed.Select(kind =>
            new object?[] { StoredNames.DoubtKinds.Name(kind) }
        );
        await session.ExecuteManyAsync("DELETE FROM doubts WHERE kind = $1", reviewed);

        const string Sql = """
            INSERT INTO doubts (period, kind, sku, location, note) VALUES ($1, $2, $3, $4, $5)
            ON CONFLICT (period, kind, sku, location) DO UPDATE SET note = excluded.note
            """;
        object?[] ValuesOf(Doubt doubt) =>
            [period, StoredNames.DoubtKinds.Name(doubt.Kind), doubt.Subject.Sku, doubt.Subject.Location, doubt.Note];
        await session.ExecuteManyAsync(Sql, input.Doubts.Select(ValuesOf));
    }

    /// <summary>Drops those that the orders of an earlier tick have mentioned.</summary>
    public static Task DropDoubtsMentionedBeforeAsync(this Session session, Period period) =>
        session.ExecuteAsync(
            "DELETE FROM doubts WHERE period <= (SELECT MAX(period) FROM runs WHERE period < $1)",
            period
        );

    /// <summary>The notes for a period's orders, by their subject.</summary>
    public static async Task<ILookup<SkuId, string>> DoubtsAsync(this Session session, Period period)
    {
        const string Sql = "SELECT sku, location, note FROM doubts WHERE period <= $1";
        var rows = await session.QueryAsync(
            Sql,
            row => (Subject: new SkuId(row.GetString(0), row.GetString(1)), Note: row.GetString(2)),
            period
        );
        return rows.Distinct()
            .OrderBy(row => row.Note, StringComparer.Ordinal)
            .ToLookup(row => row.Subject, row => row.Note);
    }
}
