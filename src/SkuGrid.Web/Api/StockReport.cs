using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>The stock and trade of the SKUs of a filter, plan by plan.</summary>
/// <param name="Calendar">The periods.</param>
/// <param name="Plans">Oldest first, and at least one.</param>
internal sealed record StockReport(PeriodCalendar Calendar, List<PeriodSums> Plans)
{
    public const int PlansKept = 90;

    public PeriodSums Latest => Plans[^1];

    /// <summary>How many periods make the recent trade: four weeks, or a month.</summary>
    public int RecentPeriods =>
        Calendar.Kind switch
        {
            PeriodKind.Day => 28,
            PeriodKind.Week => 4,
            _ => 1,
        };

    public IEnumerable<PeriodSums> RecentPlans => Plans.Where(plan => plan.Period >= FirstRecent);

    public TradeSums RecentTrade => RecentPlans.Aggregate(default(TradeSums), (sum, plan) => sum + plan.Trade);

    private Period FirstRecent => Latest.Period - (RecentPeriods - 1);

    /// <returns>Null if no plan has summed any such SKU.</returns>
    public static async Task<StockReport?> ReadAsync(Session session, SkuFilter filter)
    {
        List<Run> runs = await session.RunsAsync(PlansKept);
        if (runs.Count == 0 || await session.CalendarAsync() is not { } calendar)
            return null;

        List<PeriodSums> plans = await session.SumsByPeriodAsync(filter, runs[^1].Period);
        return plans.Count == 0 ? null : new(calendar, plans);
    }

    /// <summary>The latest stock and the recent trade of each part, the largest stock first.</summary>
    public async Task<PartSums[]> PartsAsync(Session session, SkuFilter filter, Breakdown by)
    {
        IEnumerable<PartSums> parts = await session.SumsByPartAsync(filter, by, FirstRecent, Latest.Period);
        if (by == Breakdown.Group)
            parts = parts.GroupBy(part => NextLevel(part.Name, filter.Group)).Select(Joined);

        IEnumerable<PartSums> byName = parts.OrderBy(part => part.Name, StringComparer.Ordinal);
        return by == Breakdown.Class
            ? [.. byName]
            : [.. byName.OrderByDescending(part => (part.Stock.StockValue, part.Stock.OnHand))];
    }

    /// <summary>A group's path, cut one level below that of the filter.</summary>
    private static string NextLevel(string path, string? within)
    {
        int depth = string.IsNullOrEmpty(within) ? 0 : within.TrimEnd('/').Split('/').Length;
        return string.Join('/', path.Split('/').Take(depth + 1));
    }

    private static PartSums Joined(IGrouping<string, PartSums> parts) =>
        parts.Aggregate(new PartSums(parts.Key, default, default), (sum, part) =>
            sum with
            {
                Stock = sum.Stock + part.Stock,
                Trade = sum.Trade + part.Trade,
            }
        );
}
