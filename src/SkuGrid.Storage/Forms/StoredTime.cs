using MessagePack;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>A period is stored as its number.</summary>
internal static class StoredPeriod
{
    public static Period? AsPeriod(this int? number) => number is { } given ? new Period(given) : null;
}

[MessagePackObject]
internal sealed record StoredCalendar([property: Key(0)] string Kind, [property: Key(1)] DayOfWeek WeekStart)
{
    public static StoredCalendar Of(PeriodCalendar calendar) =>
        new(StoredNames.PeriodKinds.Name(calendar.Kind), calendar.WeekStart);

    public PeriodCalendar ToCalendar() => new(StoredNames.PeriodKinds.Member(Kind), WeekStart);
}

internal sealed record StoredSchedule(TimeOnly At, string TimeZone)
{
    public static StoredSchedule Of(TickSchedule schedule) => new(schedule.At, schedule.TimeZone);

    public TickSchedule ToSchedule() => new(At, TimeZone);
}
