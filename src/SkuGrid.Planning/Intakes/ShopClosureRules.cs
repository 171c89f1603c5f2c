using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>When a location was shut, judged from how many of its SKUs sold, and when that must be revised.</summary>
internal static class ShopClosureRules
{
    /// <param name="calendar">The periods.</param>
    /// <param name="salesPeriods">Those for which sales have arrived.</param>
    /// <param name="selling">By period, how many of the location's SKUs sold anything.</param>
    /// <param name="until">The period after the last to judge.</param>
    public static ShopClosures Judge(
        PeriodCalendar calendar,
        HashSet<Period> salesPeriods,
        Dictionary<Period, int> selling,
        Period until
    )
    {
        Period from = selling.Count > 0 ? selling.Keys.Min() : until;
        return new ShutJudge(calendar, salesPeriods, selling.GetValueOrDefault, from).Until(until);
    }

    /// <summary>Picks the changes that correct a period which the latest plan has already read.</summary>
    /// <param name="changes">How many more SKUs sold, or fewer, at a location in a period.</param>
    /// <param name="latestPlanned">The latest period planned.</param>
    /// <returns>Those changes by location, and then by period.</returns>
    public static Dictionary<string, Dictionary<Period, int>> Corrections(
        Dictionary<(string Location, Period Period), int> changes,
        Period latestPlanned
    )
    {
        Dictionary<string, Dictionary<Period, int>> byLocation = [];
        foreach (((string location, Period period), int change) in changes)
        {
            if (change == 0 || period >= latestPlanned)
                continue;
            byLocation.TryAdd(location, []);
            byLocation[location][period] = change;
        }

        return byLocation;
    }

    /// <summary>Whether corrections change when a location was shut. If so, all its SKUs are fitted again.</summary>
    /// <param name="calendar">The periods.</param>
    /// <param name="salesPeriods">Those for which sales have arrived.</param>
    /// <param name="selling">By period, how many of the location's SKUs sold anything, before the corrections.</param>
    /// <param name="corrections">By period, how many more did, or fewer.</param>
    /// <param name="latestPlanned">The latest period planned.</param>
    public static bool NeedsRefit(
        PeriodCalendar calendar,
        HashSet<Period> salesPeriods,
        Dictionary<Period, int> selling,
        Dictionary<Period, int> corrections,
        Period latestPlanned
    )
    {
        Dictionary<Period, int> corrected = new(selling);
        foreach ((Period period, int change) in corrections)
            corrected[period] = corrected.GetValueOrDefault(period) + change;

        ShopClosures before = Judge(calendar, salesPeriods, selling, latestPlanned);
        ShopClosures after = Judge(calendar, salesPeriods, corrected, latestPlanned);
        return salesPeriods.Any(period => before.In(period) != after.In(period));
    }
}
