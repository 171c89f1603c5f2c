namespace SkuGrid.Planning;

/// <summary>
/// The history that the pool learns from, up to but without <c>Cut</c>. It moves in steps that follow from the
/// calendar alone, so a fit never depends on which periods were planned or when their sales arrived.
/// </summary>
internal readonly record struct HistoryWindow(int From, int Cut)
{
    /// <summary>The most periods of history that a fit reads: four years, and one step.</summary>
    public static int Longest(PeriodCalendar calendar) => Length(calendar) + 28;

    /// <param name="calendar">The periods.</param>
    /// <param name="firstSales">The first period with sales, if there is one.</param>
    /// <param name="period">The period to plan.</param>
    public static HistoryWindow For(PeriodCalendar calendar, int? firstSales, int period)
    {
        int first = Math.Min(firstSales ?? period, period), age = period - first;

        // A young history changes with every period; an old one is learned anew every four weeks.
        int step = calendar.Kind switch
        {
            PeriodKind.Day => age < 14 ? 1 : age < 112 ? 7 : 28,
            PeriodKind.Week => age < 16 ? 1 : 4,
            _ => 1,
        };
        int cut = period - age % step;
        return new(Math.Max(first, cut - Length(calendar)), cut);
    }

    private static int Length(PeriodCalendar calendar) => (int)(4 * 365.25 / calendar.Days());
}
