using System.Globalization;
using SkuGrid.Planning.Time;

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
    public void The_due_day_follows_the_wall_clock(string now, string due) =>
        Assert.Equal(due, Due(now, PeriodCalendar.Daily));

    [Fact]
    public void Weeks_and_months_come_due_on_their_first_day()
    {
        var weeks = new PeriodCalendar(PeriodKind.Week);
        Assert.Equal("2025-06-02", Due("2025-06-09T00:29Z", weeks));
        Assert.Equal("2025-06-09", Due("2025-06-09T00:30Z", weeks));

        var months = new PeriodCalendar(PeriodKind.Month);
        Assert.Equal("2025-06-01", Due("2025-07-01T00:29Z", months));
        Assert.Equal("2025-07-01", Due("2025-07-01T00:30Z", months));
    }

    private static string Due(string now, PeriodCalendar calendar)
    {
        var schedule = new TickSchedule(new(2, 30), "Europe/Amsterdam");
        var instant = DateTimeOffset.Parse(now, CultureInfo.InvariantCulture);
        return calendar.Name(schedule.DuePeriod(instant, calendar));
    }
}
