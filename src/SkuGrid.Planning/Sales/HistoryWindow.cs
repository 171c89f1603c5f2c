using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

/// <summary>
/// The history that the pool learns from, up to but without <c>Cut</c>. It moves in steps that follow from the
/// calendar alone, so a fit never depends on which periods were planned or when their sales arrived.
/// </summary>
internal readonly record struct HistoryWindow(Period From, Period Cut)
{
    private const int Years = 4;
    private const int LongestStep = 28;

    /// <summary>The most periods of history that a fit reads: four years, and one step.</summary>
    public static int Longest(PeriodCalendar calendar) => Length(calendar) + LongestStep;

    /// <param name="calendar">The periods.</param>
    /// <param name="firstSales">The first period with sales, if there is one.</param>
    /// <param name="period">The period to plan.</param>
    public static HistoryWindow For(PeriodCalendar calendar, Period? firstSales, Period period)
    {
        Period first = Period.Earlier(firstSales ?? period, period);
        int age = period - first;
        Period cut = period - age % Step(calendar.Kind, age);
        return new(Period.Later(first, cut - Length(calendar)), cut);
    }

    // A young history changes with every period; one of sixteen weeks is learned anew every four.
    private static int Step(PeriodKind kind, int age) =>
        (kind, age) switch
        {
            (PeriodKind.Day, < 14) => 1,
            (PeriodKind.Day, < 112) => PeriodCalendar.DaysInWeek,
            (PeriodKind.Day, _) => LongestStep,
            (PeriodKind.Week, >= 16) => 4,
            _ => 1,
        };

    private static int Length(PeriodCalendar calendar) => (int)(Years * PeriodCalendar.DaysInYear / calendar.Days());
}
