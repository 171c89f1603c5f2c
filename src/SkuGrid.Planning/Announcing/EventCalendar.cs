using System.Collections.Concurrent;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>The events of all locations. Those without events of their own share one list of marks.</summary>
internal sealed class EventCalendar
{
    // No forecast looks further ahead.
    private const int YearsAhead = 3;

    private readonly ConcurrentDictionary<string, EventMark[]> marksByLocation = [];
    private readonly ILookup<string, NamedEvent> listed;
    private readonly NamedEvent[] holidays;
    private readonly PeriodCalendar calendar;

    /// <param name="events">The retailer's own.</param>
    /// <param name="country">Whose holidays are added.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="from">The first period of the history.</param>
    /// <param name="planned">The latest period to be planned.</param>
    public EventCalendar(
        IEnumerable<NamedEvent> events,
        Country country,
        PeriodCalendar calendar,
        Period from,
        Period planned
    )
    {
        this.calendar = calendar;
        listed = events.ToLookup(each => each.Location);
        holidays = [.. country.Holidays(calendar.Start(from).Year - 1, calendar.Start(planned).Year + YearsAhead)];
    }

    public bool IsEmpty => listed.Count + holidays.Length == 0;

    public EventMark[] At(string location) =>
        marksByLocation.GetOrAdd(listed.Contains(location) ? location : Announcements.Everywhere, MarksOf);

    private EventMark[] MarksOf(string location)
    {
        NamedEvent[] own = [.. listed[Announcements.Everywhere].Union(listed[location])];
        return EventMark.Of(own, holidays, calendar);
    }
}
