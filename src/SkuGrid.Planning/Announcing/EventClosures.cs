using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>Expects a location to shut for an event as it did before.</summary>
internal static class EventClosures
{
    // It must have been shut the last time, and on most of so many.
    private const int OccasionsCompared = 3;

    /// <summary>The coming periods in which a location will be shut, by their weekday, date or event.</summary>
    /// <param name="closures">When it was shut.</param>
    /// <param name="period">The first period.</param>
    /// <param name="count">How many periods to look at.</param>
    /// <param name="marks">All its events, past and coming.</param>
    public static Period[] ExpectedFrom(this ShopClosures closures, Period period, int count, EventMark[] marks)
    {
        Period[] regular = closures.RegularFrom(period, count);
        if (!closures.CanRecur || marks.Length == 0)
            return regular;

        EventMark[] coming = [.. EventMark.Between(marks, period, period + count)];
        var shutFor = coming.Where(mark => mark.Offset == 0 && WasShutFor(mark.Term, marks, closures));
        return [.. regular.Union(shutFor.Select(mark => mark.Period))];
    }

    private static bool WasShutFor(string term, EventMark[] marks, ShopClosures closures)
    {
        List<bool> latestFirst = [];
        for (int i = marks.Length - 1; i >= 0 && latestFirst.Count < OccasionsCompared; i--)
        {
            if (marks[i].Term == term && ShowsChoice(marks[i].Period, closures))
                latestFirst.Add(closures.WasShut(marks[i].Period));
        }

        return latestFirst is [true, ..] && 2 * latestFirst.Count(wasShut => wasShut) > latestFirst.Count;
    }

    // An event that is still to come shows nothing, nor does one on a weekday that is always shut.
    private static bool ShowsChoice(Period day, ShopClosures closures)
    {
        const int Week = PeriodCalendar.DaysInWeek;
        bool opensOnThatWeekday = closures.WasOpen(day - Week) || closures.WasOpen(day + Week);
        return closures.WasOpen(day) || (closures.WasShut(day) && opensOnThatWeekday);
    }
}
