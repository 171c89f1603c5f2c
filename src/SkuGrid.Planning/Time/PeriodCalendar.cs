using System.Globalization;
using System.Runtime.CompilerServices;

namespace SkuGrid.Planning.Time;

internal enum PeriodKind
{
    Day,
    Week,
    Month,
}

/// <summary>
/// Numbers the periods, so that consecutive periods have consecutive numbers. A period is named by its first date.
/// </summary>
/// <param name="Kind">The length of a period.</param>
/// <param name="WeekStart">The first day of a week; unused for days and months.</param>
internal sealed record PeriodCalendar(PeriodKind Kind, DayOfWeek WeekStart = DayOfWeek.Monday)
{
    public const int DaysInWeek = 7;
    public const int MonthsInYear = 12;
    public const double DaysInYear = 365.25;

    public static PeriodCalendar Daily { get; } = new(PeriodKind.Day);

    // Day number 0, 1 January of the year 1, was a Monday.
    private int WeekOffset => ((int)WeekStart + DaysInWeek - 1) % DaysInWeek;

    public static string Iso(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>The Monday on or before a date.</summary>
    public static DateOnly MondayOf(DateOnly date) => date.AddDays(-date.DayNumber % DaysInWeek);

    /// <summary>The weekday of a daily period, from 0 for Monday to 6 for Sunday.</summary>
    public static int Weekday(Period day) => day.Number % DaysInWeek;

    /// <summary>The calendar that the spacing of distinct, ascending dates shows; null for fewer than two.</summary>
    public static PeriodCalendar? FromSpacing(IReadOnlyList<DateOnly> dates)
    {
        if (dates.Count < 2)
            return null;

        DateOnly first = dates[0];
        if (dates.All(date => date.Day == first.Day) || dates.All(EndsMonth))
            return new(PeriodKind.Month);

        bool sameWeekday = dates.All(date => date.DayOfWeek == first.DayOfWeek);
        return sameWeekday ? new(PeriodKind.Week, first.DayOfWeek) : Daily;
    }

    /// <summary>The mean length of a period, in days.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Days() =>
        Kind switch
        {
            PeriodKind.Day => 1,
            PeriodKind.Week => DaysInWeek,
            _ => DaysInYear / MonthsInYear,
        };

    public string Noun() => Kind.ToString().ToLowerInvariant();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period PeriodOf(DateOnly date) =>
        Kind switch
        {
            PeriodKind.Day => new(date.DayNumber),
            PeriodKind.Week => new((date.DayNumber - WeekOffset) / DaysInWeek),
            _ => new(MonthsInYear * date.Year + date.Month - 1),
        };

    public DateOnly Start(Period period) =>
        Kind switch
        {
            PeriodKind.Day => DateOnly.FromDayNumber(period.Number),
            PeriodKind.Week => DateOnly.FromDayNumber(DaysInWeek * period.Number + WeekOffset),
            _ => new DateOnly(period.Number / MonthsInYear, period.Number % MonthsInYear + 1, 1),
        };

    /// <summary>The period's last date.</summary>
    public DateOnly End(Period period) => Start(period + 1).AddDays(-1);

    public string Name(Period period) => Iso(Start(period));

    private static bool EndsMonth(DateOnly date) => date.AddDays(1).Day == 1;
}
