using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Seasons;

/// <summary>Where a past period lies in the seasons, and how much its evidence still counts.</summary>
/// <param name="Weekday">From 0 for Monday; of use only for days.</param>
/// <param name="MonthSlot">See <see cref="Season.MonthSlot"/>; of use only for days.</param>
/// <param name="Month">From 1 for January.</param>
/// <param name="YearSlot">See <see cref="Season.YearSlot"/>.</param>
/// <param name="Holiday">See <see cref="HolidayTally.Slot"/>.</param>
/// <param name="WeeksAgo">Whole weeks before the cut; of use only for days.</param>
/// <param name="YearsAgo">Whole years before the cut.</param>
/// <param name="YearlyWeight">Its weight in the shape of the year.</param>
/// <param name="LastingWeight">Its weight in the lasting shape of the week.</param>
/// <param name="RecentWeight">Its weight in the recent shape of the week.</param>
internal readonly record struct PastPeriod(
    int Weekday,
    int MonthSlot,
    int Month,
    int YearSlot,
    int? Holiday,
    int WeeksAgo,
    int YearsAgo,
    double YearlyWeight,
    double LastingWeight,
    double RecentWeight
);

/// <summary>The periods before a cut. They are the same for every SKU, so the latest are kept.</summary>
internal sealed class PastPeriods
{
    // Evidence fades by a fifth each year, and that on the shape of the week by half in so many days.
    private const double YearlyFade = 0.8;
    private const double LastingWeekHalfLife = 180;
    private const double RecentWeekHalfLife = 30;

    // The weight of the newest day in the recent shape of the week, where it has 1 in the lasting shape.
    private const double RecentWeekWeight = 2;

    [ThreadStatic]
    private static PastPeriods? latest;

    private readonly PeriodCalendar calendar;
    private readonly Period cut;
    private readonly PastPeriod[] periods;

    private PastPeriods(PeriodCalendar calendar, Period cut, int count)
    {
        this.calendar = calendar;
        this.cut = cut;
        periods = [.. Period.Range(cut - count, cut).Select(Describe)];
    }

    /// <summary>So many periods just before the cut, oldest first.</summary>
    public static ReadOnlySpan<PastPeriod> Before(PeriodCalendar calendar, Period cut, int count)
    {
        if (latest is null || latest.calendar != calendar || latest.cut != cut || latest.periods.Length < count)
            latest = new(calendar, cut, count);
        return latest.periods.AsSpan(^count);
    }

    private PastPeriod Describe(Period period)
    {
        int age = cut - period - 1;
        int periodsPerYear = LevelledHistory.PeriodsPerYear(calendar);
        return new(
            PeriodCalendar.Weekday(period),
            Season.MonthSlot(calendar.Start(period)),
            calendar.Start(period).Month,
            Season.YearSlot(calendar, period),
            HolidayTally.Slot(calendar.Start(period)),
            WeeksAgo: age / PeriodCalendar.DaysInWeek,
            YearsAgo: age / periodsPerYear,
            YearlyWeight: Math.Pow(YearlyFade, (double)age / periodsPerYear),
            LastingWeight: Math.Pow(0.5, age / LastingWeekHalfLife),
            RecentWeight: RecentWeekWeight * Math.Pow(0.5, age / RecentWeekHalfLife)
        );
    }
}
