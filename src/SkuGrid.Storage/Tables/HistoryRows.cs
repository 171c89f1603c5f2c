using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Reads sales and forecasts for a range of SKU ids.</summary>
internal static class HistoryRows
{
    /// <summary>The blocks that hold the periods from <paramref name="from"/> through <paramref name="through"/>, in order.</summary>
    public static Task<List<(int SkuId, int Block, byte[] Entries)>> BlocksAsync(this Session session, int firstId, int lastId, int from, int through) => session.QueryAsync(
        "SELECT sku_id, block, entries FROM sales WHERE sku_id BETWEEN $1 AND $2 AND block BETWEEN $3 AND $4 ORDER BY sku_id, block",
        row => (row.GetInt32(0), row.GetInt32(1), row.GetFieldValue<byte[]>(2)),
        firstId,
        lastId,
        SalesBlock.Of(from),
        SalesBlock.Of(through));

    public static async Task<ILookup<int, DatedForecast>> ForecastsAsync(this Session session, int firstId, int lastId, DateOnly from, DateOnly through) => (await session.QueryAsync(
        "SELECT sku_id, day, mean, sd FROM forecasts WHERE sku_id BETWEEN $1 AND $2 AND day BETWEEN $3 AND $4",
        row => (Id: row.GetInt32(0), Forecast: new DatedForecast(DateOnly.FromDayNumber(row.GetInt32(1)), row.GetDouble(2), row.Nullable<double>(3))),
        firstId,
        lastId,
        from.DayNumber,
        through.DayNumber)).ToLookup(row => row.Id, row => row.Forecast);

    /// <summary>The periods before this one, since the last plan or the last sales, for which no sales have arrived.</summary>
    public static async Task<int[]> MissingSalesAsync(this Session session, Timeline timeline, int period)
    {
        int since = timeline.Planned.Where(planned => planned < period).DefaultIfEmpty(timeline.LastSales ?? period).Max();
        return [.. Enumerable.Range(since, Math.Max(0, period - since)).Except(await session.SalesPeriodsAsync())];
    }

    public static async Task<HashSet<int>> SalesPeriodsAsync(this Session session) => [.. await session.QueryAsync("SELECT period FROM sales_periods", row => row.GetInt32(0))];
}
