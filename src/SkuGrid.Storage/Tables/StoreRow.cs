using System.Data.Common;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>What holds for the store as a whole.</summary>
internal static class StoreRow
{
    /// <summary>Keeps other intakes and the start of any run waiting until this transaction ends.</summary>
    public static Task LockAsync(this Session session) => session.ExecuteAsync("UPDATE store SET revision = revision");

    /// <summary>A number that rises whenever input changes.</summary>
    public static Task<int> RevisionAsync(this Session session) =>
        session.SingleAsync("SELECT revision FROM store", row => row.GetInt32(0));

    /// <returns>Null until an input has settled the length of a period.</returns>
    public static Task<PeriodCalendar?> CalendarAsync(this Session session) =>
        session.SingleAsync("SELECT period_kind, week_start FROM store", ReadCalendar);

    public static async Task<Timeline> TimelineAsync(this Session session)
    {
        PeriodCalendar? calendar = await session.CalendarAsync();
        Period? lastSales = await session.SingleAsync("SELECT MAX(period) FROM sales_periods", row =>
            row.GetPeriodOrNull(0)
        );
        List<Period> planned = await session.QueryAsync("SELECT period FROM runs", row => row.GetPeriod(0));
        int weekdays = await session.SingleAsync("SELECT weekdays_with_rows FROM store", row => row.GetInt32(0));
        return new Timeline(calendar, lastSales, planned.ToHashSet()) { WeekdaysWithRows = weekdays };
    }

    public static Task AddWeekdaysWithRowsAsync(this Session session, int weekdays) =>
        session.ExecuteAsync("UPDATE store SET weekdays_with_rows = weekdays_with_rows | $1", weekdays);

    /// <summary>Notes that input has changed, and the calendar that it is kept by.</summary>
    public static Task RaiseRevisionAsync(this Session session, PeriodCalendar? calendar)
    {
        const string Sql = "UPDATE store SET revision = revision + 1, period_kind = $1, week_start = $2";
        string? kind = StoredNames.PeriodKinds.NameOrNull(calendar?.Kind);
        return session.ExecuteAsync(Sql, kind, calendar?.WeekStart.ToString());
    }

    private static PeriodCalendar? ReadCalendar(DbDataReader row)
    {
        if (row.IsDBNull(0))
            return null;
        PeriodKind kind = StoredNames.PeriodKinds.Member(row.GetString(0));
        DayOfWeek weekStart = Enum.Parse<DayOfWeek>(row.GetString(1));
        return new PeriodCalendar(kind, weekStart);
    }
}
