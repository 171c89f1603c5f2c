using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>How many SKUs sold at each location in each period.</summary>
internal static class LocationRows
{
    public static async Task<Dictionary<int, int>> SellingAsync(this Session session, string location) =>
        (await session.QueryAsync("SELECT period, selling FROM location_sales WHERE location = $1", row => (row.GetInt32(0), row.GetInt32(1)), location)).ToDictionary();

    public static ShopClosures Judge(PeriodCalendar calendar, HashSet<int> salesPeriods, Dictionary<int, int> selling, int until) =>
        new(calendar, salesPeriods, selling.GetValueOrDefault, selling.Count > 0 ? selling.Keys.Min() : until, until);

    /// <summary>Applies changes to the counts. Where that changes when a location was shut, all its SKUs are fitted again.</summary>
    public static async Task AddSellingAsync(this Session session, PeriodCalendar calendar, Dictionary<(string Location, int Period), int> changes, int? latestPlanned)
    {
        HashSet<int>? salesPeriods = null;
        foreach (var corrections in changes.Where(change => change.Value != 0 && change.Key.Period < latestPlanned).GroupBy(change => change.Key.Location))
        {
            salesPeriods ??= await session.SalesPeriodsAsync();
            Dictionary<int, int> selling = await session.SellingAsync(corrections.Key);
            ShopClosures before = Judge(calendar, salesPeriods, selling, latestPlanned ?? 0);
            foreach (((_, int period), int change) in corrections)
                selling[period] = selling.GetValueOrDefault(period) + change;
            ShopClosures after = Judge(calendar, salesPeriods, selling, latestPlanned ?? 0);
            if (salesPeriods.Any(period => before.In(period) != after.In(period)))
                await session.ExecuteAsync("UPDATE skus SET refit = TRUE WHERE location = $1", corrections.Key);
        }

        await session.ExecuteManyAsync(
            """
            INSERT INTO location_sales (location, period, selling) VALUES ($1, $2, $3)
            ON CONFLICT (location, period) DO UPDATE SET selling = location_sales.selling + excluded.selling
            """,
            changes.Where(change => change.Value != 0).Select(change => new object?[] { change.Key.Location, change.Key.Period, change.Value }));
    }
}
