using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>A period in or near an event.</summary>
/// <param name="Period">The period.</param>
/// <param name="Name">The event.</param>
/// <param name="Offset">How many periods after the event it lies; negative before it.</param>
/// <param name="Term">The name under which the effect of such periods is learned and stored.</param>
internal readonly record struct EventMark(Period Period, string Name, int Offset, string Term)
{
    private const int DaysBefore = 7;
    private const int DaysAfter = 3;

    /// <summary>
    /// The marks of one location, in order. A period belongs to its nearest event only, so that none is counted twice.
    /// </summary>
    /// <param name="own">The retailer's events, which go before a holiday on the same day.</param>
    /// <param name="holidays">The country's.</param>
    /// <param name="calendar">The periods.</param>
    public static EventMark[] Of(NamedEvent[] own, NamedEvent[] holidays, PeriodCalendar calendar)
    {
        IEnumerable<Claim> ClaimsOf(NamedEvent[] events) =>
            events
                .GroupBy(each => each.Name)
                .OrderBy(ofName => ofName.Key, StringComparer.Ordinal)
                .SelectMany(ofName => Claims(ofName, calendar));

        // Between two events that are as near, customers shop for the coming one.
        IEnumerable<Claim> strongestFirst = ClaimsOf(own)
            .Concat(ClaimsOf(holidays))
            .OrderBy(claim =>
                (claim.Mark.Period, claim.IsLong, Math.Abs(claim.Mark.Offset), claim.Mark.Offset, claim.Date)
            );
        return [.. strongestFirst.Select(claim => claim.Mark).DistinctBy(mark => mark.Period)];
    }

    /// <summary>For how many periods before and after an event it is felt.</summary>
    public static (int Before, int After) Reach(PeriodCalendar calendar) =>
        calendar.Kind switch
        {
            PeriodKind.Day => (DaysBefore, DaysAfter),
            PeriodKind.Week => (1, 1),
            _ => (0, 0),
        };

    /// <summary>The index of the first mark in or after a period.</summary>
    private static int FirstFrom(EventMark[] marks, Period period)
    {
        int index = marks.AsSpan().BinarySearch(new Place(period));
        return index >= 0 ? index : ~index;
    }

    /// <summary>The marks from one period up to, but without, another.</summary>
    public static ReadOnlySpan<EventMark> Between(EventMark[] marks, Period from, Period until) =>
        marks.AsSpan(FirstFrom(marks, from)..FirstFrom(marks, until));

    private static IEnumerable<Claim> Claims(IGrouping<string, NamedEvent> ofName, PeriodCalendar calendar)
    {
        (int before, int after) = Reach(calendar);
        HashSet<DateOnly> dates = [.. ofName.Select(each => each.Date)];
        bool RunsOn(DateOnly date, int direction) =>
            dates.Contains(date.AddDays(direction))
            && dates.Contains(date.AddDays(direction * PeriodCalendar.DaysInWeek));

        for (int offset = -before; offset <= after; offset++)
        {
            string term = FormattableString.Invariant($"{offset}|{ofName.Key.ToUpperInvariant()}");
            foreach (DateOnly date in dates)
            {
                var mark = new EventMark(calendar.PeriodOf(date) + offset, ofName.Key, offset, term);
                yield return new(mark, date, IsLong: RunsOn(date, +1) || RunsOn(date, -1));
            }
        }
    }

    /// <param name="Mark">What the period would be marked as.</param>
    /// <param name="Date">The event's.</param>
    /// <param name="IsLong">
    /// Whether it lasts over a week, as school holidays do. Those give way to short events.
    /// </param>
    private readonly record struct Claim(EventMark Mark, DateOnly Date, bool IsLong);

    private readonly record struct Place(Period Period) : IComparable<EventMark>
    {
        public int CompareTo(EventMark other) => Period.CompareTo(other.Period);
    }
}
