namespace SkuGrid.Planning;

internal static class HistoryWindow
{
    /// <summary>The most periods of history that a fit reads.</summary>
    public static int Longest(PeriodCalendar calendar) => (int)(4 * 365.25 / calendar.Days());
}
