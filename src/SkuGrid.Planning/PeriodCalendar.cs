using System.Globalization;

namespace SkuGrid.Planning;

internal enum PeriodKind
{
    Day,
    Week,
    Month,
}

/// <summary>Numbers the periods, so that consecutive periods have consecutive numbers. A period is named by its first date.</summary>
/// <param name="Kind">The length of a period.</param>
/// <param name="WeekStart">The first day of a week; unused for days and months.</param>
internal sealed record PeriodCalendar(PeriodKind Kind, DayOfWeek WeekStart = DayOfWeek.Monday)
{
    public static PeriodCalendar Daily { get; } = new(PeriodKind.Day);

    // Day number 0, 1 January of the year 1, was a Monday.
    private int WeekOffset => ((int)WeekStart + 6) % 7;

    public static string Iso(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>The calendar that the spacing of distinct, ascending dates shows; null where there are fewer than two.</summary>
    public static PeriodCalendar? FromSpacing(IReadOnlyList<DateOnly> dates)
    {
        if (dates.Count < 2)
            return null;
        if (dates.All(date => date.Day == dates[0].Day) || dates.All(date => date.AddDays(1).Day == 1))
            return new(PeriodKind.Month);
        return dates.All(date => date.DayOfWeek == dates[0].DayOfWeek) ? new(PeriodKind.Week, dates[0].DayOfWeek) : Daily;
    }

    /// <summary>The mean length of a period, in days.</summary>
    public double Days() => Kind switch { PeriodKind.Day => 1, PeriodKind.Week => 7, _ => 365.25 / 12 };

    public string Noun() => Kind.ToString().ToLowerInvariant();

    public int PeriodOf(DateOnly date) => Kind switch
    {
        PeriodKind.Day => date.DayNumber,
        PeriodKind.Week => (date.DayNumber - WeekOffset) / 7,
        _ => 12 * date.Year + date.Month - 1,
    };

    public DateOnly Start(int period) => Kind switch
    {
        PeriodKind.Day => DateOnly.FromDayNumber(period),
        PeriodKind.Week => DateOnly.FromDayNumber(7 * period + WeekOffset),
        _ => new DateOnly(period / 12, period % 12 + 1, 1),
    };

    public string Name(int period) => Iso(Start(period));
}
