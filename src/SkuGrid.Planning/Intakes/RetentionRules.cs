namespace SkuGrid.Planning;

/// <summary>How much history must stay when old input is deleted.</summary>
internal static class RetentionRules
{
    /// <summary>
    /// The first period whose sales and other input are kept. What the fit still reads is kept whatever is asked, and
    /// the answer never lies before the period of 1970-01-01.
    /// </summary>
    public static int FirstInputKept(int periodsToKeep, int latestPlanned, PeriodCalendar calendar)
    {
        int kept = Math.Max(periodsToKeep, HistoryWindow.Longest(calendar));
        int earliest = calendar.PeriodOf(DateOnly.FromDateTime(DateTime.UnixEpoch));
        return Math.Max(earliest, latestPlanned - kept);
    }
}
