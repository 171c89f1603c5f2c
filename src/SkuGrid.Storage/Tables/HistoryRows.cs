using System.Data.Common;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Reads sales and forecasts for a range of SKU ids.</summary>
internal static class HistoryRows
{
    /// <summary>
    /// The blocks that hold the periods from <paramref name="from"/> through <paramref name="through"/>, in order.
    /// </summary>
    public static Task<List<(int SkuId, int Block, byte[] Entries)>> BlocksAsync(
        this Session session,
        int firstId,
        int lastId,
        int from,
        int through
    )
    {
        const string Sql = """
            SELECT sku_id, block, entries FROM sales
            WHERE sku_id BETWEEN $1 AND $2 AND block BETWEEN $3 AND $4
            ORDER BY sku_id, block
            """;
        return session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Block: row.GetInt32(1), Entries: row.GetFieldValue<byte[]>(2)),
            firstId,
            lastId,
            SalesBlock.Of(from),
            SalesBlock.Of(through)
        );
    }

    /// <summary>The retailer's forecasts, by SKU id.</summary>
    public static async Task<ILookup<int, DatedForecast>> ForecastsAsync(
        this Session session,
        int firstId,
        int lastId,
        DateOnly from,
        DateOnly through
    )
    {
        const string Sql = """
            SELECT sku_id, day, mean, sd FROM forecasts
            WHERE sku_id BETWEEN $1 AND $2 AND day BETWEEN $3 AND $4
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Forecast: ReadForecast(row)),
            firstId,
            lastId,
            from.DayNumber,
            through.DayNumber
        );
        return rows.ToLookup(row => row.SkuId, row => row.Forecast);
    }

    /// <inheritdoc cref="MissingSalesRules.PeriodsBefore"/>
    public static async Task<int[]> MissingSalesAsync(this Session session, Timeline timeline, int period) =>
        MissingSalesRules.PeriodsBefore(period, timeline, await session.SalesPeriodsAsync());

    /// <summary>The periods for which sales have arrived.</summary>
    public static async Task<HashSet<int>> SalesPeriodsAsync(this Session session)
    {
        List<int> periods = await session.QueryAsync("SELECT period FROM sales_periods", row => row.GetInt32(0));
        return [.. periods];
    }

    private static DatedForecast ReadForecast(DbDataReader row) =>
        new(Date: row.GetDay(1), Mean: row.GetDouble(2), Sd: row.Nullable<double>(3));
}
