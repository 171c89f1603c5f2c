using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What a table of events changes in those that a store holds.</summary>
internal sealed record EventChange(NamedEvent[] Added, NamedEvent[] Dropped)
{
    /// <summary>
    /// For each location that it names, a table is the whole list from its first date on, and of all that is to come.
    /// </summary>
    /// <param name="stored">The events so far.</param>
    /// <param name="given">The table.</param>
    /// <param name="firstUnplanned">The day after the latest period that was planned, if one was.</param>
    public static EventChange Of(List<NamedEvent> stored, List<NamedEvent> given, DateOnly? firstUnplanned)
    {
        Dictionary<string, DateOnly> firstDates = given
            .GroupBy(each => each.Location)
            .ToDictionary(location => location.Key, location => location.Min(each => each.Date));
        bool IsSpokenFor(NamedEvent old) =>
            firstDates.TryGetValue(old.Location, out DateOnly first)
            && (old.Date >= first || old.Date >= firstUnplanned);

        return new([.. given.Except(stored)], [.. stored.Where(IsSpokenFor).Except(given)]);
    }

    /// <summary>Adds and drops single events, and leaves all others.</summary>
    public static EventChange OfSingle(List<NamedEvent> stored, List<NamedEvent> added, List<NamedEvent> dropped) =>
        new([.. added.Except(stored)], [.. dropped.Intersect(stored)]);

    /// <summary>The first period whose mark may differ now; null if nothing has changed.</summary>
    public Period? FirstPeriod(PeriodCalendar calendar)
    {
        if (Added.Concat(Dropped).Min(each => (DateOnly?)each.Date) is not { } first)
            return null;

        // A day can make a long event of the week before it.
        return calendar.PeriodOf(first.AddDays(-PeriodCalendar.DaysInWeek)) - EventMark.Reach(calendar).Before;
    }
}
