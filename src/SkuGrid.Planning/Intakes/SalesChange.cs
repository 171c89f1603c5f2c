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

    /// <summary>Adds the change to a count, by period, of the SKUs that sold anything at its location.</summary>
    public void CountSelling(Dictionary<Period, int> changes, PeriodCalendar calendar)
    {
        Count(Before, by: -1, changes, calendar);
        Count(After, by: 1, changes, calendar);
    }

    private static void Count(List<SalesEntry> entries, int by, Dictionary<Period, int> counts, PeriodCalendar calendar)
    {
        Period? counted = null;
        foreach (SalesEntry entry in entries)
        {
            Period period = calendar.PeriodOf(entry.Date);
            if (entry.Sold <= 0 || period == counted)
                continue;

            CollectionsMarshal.GetValueRefOrAddDefault(counts, period, out _) += by;
            counted = period;
        }
    }
}
