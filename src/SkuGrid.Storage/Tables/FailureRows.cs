using System.Data.Common;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

internal sealed record Failure(string Sku, string Location, string Reason);

/// <summary>The SKUs whose tick gave no order, and why.</summary>
internal static class FailureRows
{
    public static Task<List<Failure>> FailuresAsync(this Session session, Period period)
    {
        const string Sql = """
            SELECT sku, location, reason
            FROM failures JOIN skus ON skus.id = sku_id
            WHERE period = $1
            ORDER BY sku_id
            """;
        return session.QueryAsync(Sql, ReadFailure, period);
    }

    /// <summary>Records those of a batch that failed.</summary>
    public static Task AddFailuresAsync(this Session session, Period period, IEnumerable<TickedSku> batch)
    {
        IEnumerable<object?[]> rows = batch
            .Where(ticked => ticked.Failed)
            .Select(ticked => new object?[] { period, ticked.Sku.Id, ticked.Result.Failure });
        return session.ExecuteManyAsync("INSERT INTO failures (period, sku_id, reason) VALUES ($1, $2, $3)", rows);
    }

    private static Failure ReadFailure(DbDataReader row) =>
        new(Sku: row.GetString(0), Location: row.GetString(1), Reason: row.GetString(2));
}
