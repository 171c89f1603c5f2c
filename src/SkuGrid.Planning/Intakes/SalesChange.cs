using System.Runtime.InteropServices;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What newer entries make of some of a SKU's stored sales.</summary>
/// <param name="Before">The stored entries.</param>
/// <param name="After">Those to store instead.</param>
/// <param name="FirstChanged">The first date on which they differ.</param>
internal sealed record SalesChange(List<SalesEntry> Before, List<SalesEntry> After, DateOnly FirstChanged)
{
    /// <summary>Null where the newer entries say nothing new.</summary>
    public static SalesChange? Of(List<SalesEntry> stored, ReadOnlySpan<SalesEntry> newer)
    {
        List<SalesEntry> merged = SalesEntry.Merge(CollectionsMarshal.AsSpan(stored), newer);
        int unchanged = 0;
        while (unchanged < stored.Count && stored[unchanged] == merged[unchanged])
            unchanged++;
        return unchanged == merged.Count ? null : new(stored, merged, merged[unchanged].Date);
    }

    /// <summary>The period of the SKU's first row of sales, which only ever moves back.</summary>
    public Period? ListedAfter(Period? listedBefore, PeriodCalendar calendar)
    {
        if (SalesEntry.FirstListed(After, calendar) is not { } first)
            return listedBefore;
        return Period.Earlier(first, listedBefore ?? first);
    }

    /// <summary>Adds the change to a count of the SKUs that sold anything, by location and period.</summary>
    public void CountSelling(
        Dictionary<(string Location, Period Period), int> changes,
        string location,
        PeriodCalendar calendar
    )
    {
        foreach (Period period in PeriodsWithSales(Before, calendar))
            CollectionsMarshal.GetValueRefOrAddDefault(changes, (location, period), out _)--;
        foreach (Period period in PeriodsWithSales(After, calendar))
            CollectionsMarshal.GetValueRefOrAddDefault(changes, (location, period), out _)++;
    }

    private static IEnumerable<Period> PeriodsWithSales(List<SalesEntry> entries, PeriodCalendar calendar) =>
        entries.Where(entry => entry.Sold > 0).Select(entry => calendar.PeriodOf(entry.Date)).Distinct();
}
