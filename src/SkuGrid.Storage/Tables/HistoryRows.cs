using System.Data.Common;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Sales and forecasts. They are read for a range of SKU ids.</summary>
internal static class HistoryRows
{
    /// <summary>
    /// The blocks that hold the periods from <paramref name="from"/> through <paramref name="through"/>, in order.
    /// </summary>
    public static Task<List<(int SkuId, int Block, byte[] Entries)>> BlocksAsync(
        this Session session,
        int firstId,
        int lastId,
        Period from,
        Period through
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

    /// <summary>The stored entries of some SKUs, at least from a period on. Any other SKU is given none.</summary>
    public static async Task<Func<SkuId, List<SalesEntry>>> SalesOfAsync(
        this Session session,
        IEnumerable<SkuRow> skus,
        Period from
    )
    {
        Dictionary<SkuId, List<SalesEntry>> sales = [];
        foreach (SkuRow sku in skus.Where(sku => sku.Listed is not null))
        {
            List<SalesEntry> entries = [];
            foreach ((_, _, byte[] block) in await session.BlocksAsync(sku.Id, sku.Id, from, new(int.MaxValue)))
                SalesBlock.Decode(block, entries);
            sales[sku.Item.Id] = entries;
        }

        return id => sales.GetValueOrDefault(id, []);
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
    public static async Task<Period[]> MissingSalesAsync(this Session session, Timeline timeline, Period period) =>
        MissingSalesRules.PeriodsBefore(period, timeline, await session.SalesPeriodsAsync());

    /// <summary>The periods for which sales have arrived.</summary>
    public static async Task<HashSet<Period>> SalesPeriodsAsync(this Session session)
    {
        List<Period> periods = await session.QueryAsync("SELECT period FROM sales_periods", row => row.GetPeriod(0));
        return [.. periods];
    }

    public static Task SaveBlocksAsync(this Session session, IEnumerable<(int SkuId, int Block, byte[] Entries)> blocks)
    {
        const string Sql = """
            INSERT INTO sales (sku_id, block, entries) VALUES ($1, $2, $3)
            ON CONFLICT (sku_id, block) DO UPDATE SET entries = excluded.entries
            """;
        return session.ExecuteManyAsync(Sql, blocks.Select(row => new object?[] { row.SkuId, row.Block, row.Entries }));
    }

    public static Task SaveForecastsAsync(this Session session, IEnumerable<(int SkuId, DatedForecast Forecast)> rows)
    {
        const string Sql = """
            INSERT INTO forecasts (sku_id, day, mean, sd) VALUES ($1, $2, $3, $4)
            ON CONFLICT (sku_id, day) DO UPDATE SET mean = excluded.mean, sd = excluded.sd
            """;
        static object?[] ValuesOf(int skuId, DatedForecast forecast) =>
            [skuId, forecast.Date.DayNumber, forecast.Mean, forecast.Sd];
        return session.ExecuteManyAsync(Sql, rows.Select(row => ValuesOf(row.SkuId, row.Forecast)));
    }

    public static Task AddSalesPeriodsAsync(this Session session, IEnumerable<Period> periods)
    {
        const string Sql = "INSERT INTO sales_periods (period) VALUES ($1)";
        return session.ExecuteManyAsync(Sql, periods.Select(period => new object?[] { period }));
    }

    private static DatedForecast ReadForecast(DbDataReader row) =>
        new(Date: row.GetDay(1), Mean: row.GetDouble(2), Sd: row.Nullable<double>(3));
}
