using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>How much history must stay when old input is deleted.</summary>
internal static class RetentionRules
{
    /// <summary>
    /// The first period whose sales and other input are kept. What the fit still reads is kept whatever is asked, and
    /// the answer never lies before the period of 1970-01-01.
    /// </summary>
    public static Period FirstInputKept(int periodsToKeep, Period latestPlanned, PeriodCalendar calendar)
    {
        int kept = Math.Max(periodsToKeep, HistoryWindow.Longest(calendar));
        Period earliest = calendar.PeriodOf(DateOnly.FromDateTime(DateTime.UnixEpoch));
        return Period.Later(earliest, latestPlanned - kept);
    }
}
