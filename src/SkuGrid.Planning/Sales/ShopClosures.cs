using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

/// <summary>When one location was shut, and when it will be again, as known before a period.</summary>
/// <param name="calendar">The periods.</param>
/// <param name="salesPeriods">Those for which sales have arrived.</param>
/// <param name="judged">The trading of each period. What a <see cref="ShutJudge"/> adds later is not looked at.</param>
/// <param name="from">The first period that was judged.</param>
/// <param name="until">The period after the last.</param>
internal sealed class ShopClosures(
    PeriodCalendar calendar,
    IReadOnlySet<Period> salesPeriods,
    List<Trading> judged,
    Period from,
    Period until
)
{
    private const int Week = PeriodCalendar.DaysInWeek;

    public required bool AreAny { get; init; }

    /// <summary>Only single days are expected to be shut again.</summary>
    public bool CanRecur => AreAny && calendar.Kind == PeriodKind.Day;

    public Trading In(Period period)
    {
        if (WasJudged(period))
            return judged[period - from];
        return salesPeriods.Contains(period) ? Trading.Open : Trading.Missing;
    }

    public bool WasShut(Period period) => WasJudged(period) && judged[period - from] == Trading.Shut;

    public bool WasOpen(Period period) => WasJudged(period) && judged[period - from] == Trading.Open;

    /// <summary>The coming periods in which the location will be shut, by their weekday or date.</summary>
    public Period[] RegularFrom(Period period, int count) =>
        CanRecur
            ? [.. Period.Range(period, period + count).Where(day => ShutEveryWeek(day) || ShutEveryYear(day))]
            : [];

    private bool WasJudged(Period period) => period >= from && period < until;

    /// <summary>Whether a coming day's weekday was shut in each of the last three weeks.</summary>
    private bool ShutEveryWeek(Period day)
    {
        int weeksAhead = (day - until) / Week + 1;
        Period last = day - Week * weeksAhead;
        Period second = last - Week;
        Period third = second - Week;
        if (!WasShut(last) || !WasShut(second) || !WasShut(third))
            return false;

        // A shop that was shut all week was being refitted, and is not shut on every weekday for good.
        bool shutAllWeek = Period.Range(third + 1, second).All(WasShut);
        return !shutAllWeek;
    }

    /// <summary>Whether a coming day's date was shut in each of the last two years.</summary>
    private bool ShutEveryYear(Period day)
    {
        DateOnly date = calendar.Start(day);
        return WasShut(calendar.PeriodOf(date.AddYears(-1))) && WasShut(calendar.PeriodOf(date.AddYears(-2)));
    }
}
