using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>How many SKUs sold at each location in each period.</summary>
internal static class LocationRows
{
    /// <summary>One location's counts, by period.</summary>
    public static async Task<Dictionary<Period, int>> SellingAsync(this Session session, string location)
    {
        const string Sql = "SELECT period, selling FROM location_sales WHERE location = $1";
        var rows = await session.QueryAsync(Sql, row => (Period: row.GetPeriod(0), Selling: row.GetInt32(1)), location);
        return rows.ToDictionary();
    }

    /// <summary>Each location and period, from one on, in which anything sold.</summary>
    public static Task<List<(string Location, Period Period)>> SellingSinceAsync(this Session session, Period since)
    {
        const string Sql = "SELECT location, period FROM location_sales WHERE period >= $1 AND selling > 0";
        return session.QueryAsync(Sql, row => (row.GetString(0), row.GetPeriod(1)), since);
    }

    /// <summary>
    /// Applies changes to the counts. Where that changes when a location was shut, all its SKUs are fitted again.
    /// </summary>
    public static async Task AddSellingAsync(
        this Session session,
        PeriodCalendar calendar,
        Dictionary<(string Location, Period Period), int> changes,
        Period? latestPlanned
    )
    {
        if (latestPlanned is { } latest)
            await session.MarkForRefitAsync(calendar, changes, latest);

        const string Sql = """
            INSERT INTO location_sales (location, period, selling) VALUES ($1, $2, $3)
            ON CONFLICT (location, period) DO UPDATE SET selling = location_sales.selling + excluded.selling
            """;
        IEnumerable<object?[]> rows = changes
            .Where(change => change.Value != 0)
            .Select(change => new object?[] { change.Key.Location, change.Key.Period, change.Value });
        await session.ExecuteManyAsync(Sql, rows);
    }

    // This compares with the stored counts, so it must run before the changes are written.
    private static async Task MarkForRefitAsync(
        this Session session,
        PeriodCalendar calendar,
        Dictionary<(string Location, Period Period), int> changes,
        Period latestPlanned
    )
    {
        Dictionary<string, Dictionary<Period, int>> byLocation = ShopClosureRules.Corrections(changes, latestPlanned);
        if (byLocation.Count == 0)
            return;

        HashSet<Period> salesPeriods = await session.SalesPeriodsAsync();
        foreach ((string location, Dictionary<Period, int> corrections) in byLocation)
        {
            Dictionary<Period, int> selling = await session.SellingAsync(location);
            if (ShopClosureRules.NeedsRefit(calendar, salesPeriods, selling, corrections, latestPlanned))
                await session.ExecuteAsync("UPDATE skus SET refit = TRUE WHERE location = $1", location);
        }
    }
}
