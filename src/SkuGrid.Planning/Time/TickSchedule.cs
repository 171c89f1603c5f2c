namespace SkuGrid.Planning.Time;

/// <summary>Each period is ticked on its first date, at a time on the wall clock of a zone.</summary>
/// <param name="At">The time of day.</param>
/// <param name="TimeZone">The zone's IANA name.</param>
internal sealed record TickSchedule(TimeOnly At, string TimeZone)
{
    /// <summary>
    /// The latest period whose time has come. Asking this, instead of waiting for an instant, needs no special case for
    /// downtime, for a time that daylight saving skips, or for one that it repeats.
    /// </summary>
    public Period DuePeriod(DateTimeOffset now, PeriodCalendar calendar)
    {
        TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(TimeZone);
        DateTime wallClock = TimeZoneInfo.ConvertTime(now, zone).DateTime;
        return calendar.PeriodOf(DateOnly.FromDateTime(wallClock - At.ToTimeSpan()));
    }
}
