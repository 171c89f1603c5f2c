using System.Globalization;
using SkuGrid.Planning;

namespace SkuGrid.Tests.Planning;

public class ScheduleTests
{
    // In Amsterdam 02:30 does not exist on 30 March 2025, and comes twice on 26 October.
    [Theory]
    [InlineData("2025-03-30T00:59Z", "2025-03-29")]
    [InlineData("2025-03-30T01:00Z", "2025-03-30")]
    [InlineData("2025-03-31T00:29Z", "2025-03-30")]
    [InlineData("2025-03-31T00:30Z", "2025-03-31")]
    [InlineData("2025-10-26T00:29Z", "2025-10-25")]
    [InlineData("2025-10-26T00:30Z", "2025-10-26")]
    [InlineData("2025-10-27T01:29Z", "2025-10-26")]
    [InlineData("2025-10-27T01:30Z", "2025-10-27")]
    public void The_due_day_follows_the_wall_clock(string now, string due) => Assert.Equal(due, Due(now, PeriodCalendar.Daily));

    [Fact]
    public void Weeks_and_months_come_due_on_their_first_day()
    {
        Assert.Equal(("2025-06-02", "2025-06-09"), (Due("2025-06-09T00:29Z", new(PeriodKind.Week)), Due("2025-06-09T00:30Z", new(PeriodKind.Week))));
        Assert.Equal(("2025-06-01", "2025-07-01"), (Due("2025-07-01T00:29Z", new(PeriodKind.Month)), Due("2025-07-01T00:30Z", new(PeriodKind.Month))));
    }

    private static string Due(string now, PeriodCalendar calendar) =>
        calendar.Name(new TickSchedule(new(2, 30), "Europe/Amsterdam").DuePeriod(DateTimeOffset.Parse(now, CultureInfo.InvariantCulture), calendar));
}
