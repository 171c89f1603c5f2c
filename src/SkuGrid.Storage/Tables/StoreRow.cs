using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>The tick of another period must finish before this can be done.</summary>
internal sealed class RunInProgressException(DateOnly date) : Exception($"The tick of {PeriodCalendar.Iso(date)} is still running. Try again when it has finished.");

/// <summary>What holds for the store as a whole.</summary>
internal static class StoreRow
{
    /// <summary>Keeps other intakes and the start of any run waiting until this transaction ends.</summary>
    public static Task LockAsync(this Session session) => session.ExecuteAsync("UPDATE store SET revision = revision");

    public static Task<int> RevisionAsync(this Session session) => session.SingleAsync("SELECT revision FROM store", row => row.GetInt32(0));

    public static Task<PeriodCalendar?> CalendarAsync(this Session session) => session.SingleAsync(
        "SELECT period_kind, week_start FROM store",
        row => row.IsDBNull(0) ? null : new PeriodCalendar(Enum.Parse<PeriodKind>(row.GetString(0)), Enum.Parse<DayOfWeek>(row.GetString(1))));

    public static async Task<Timeline> TimelineAsync(this Session session) => new(
        await session.CalendarAsync(),
        await session.SingleAsync("SELECT MAX(period) FROM sales_periods", row => row.Nullable<int>(0)),
        (await session.QueryAsync("SELECT period FROM runs", row => row.GetInt32(0))).ToHashSet());
}
