using Microsoft.Extensions.Logging;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>The one schedule of the cluster.</summary>
[Alias("schedule")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    const string Key = "schedule";

    /// <param name="schedule">Null turns it off.</param>
    [Alias("set")]
    Task Set([Immutable] TickSchedule? schedule);
}

/// <summary>Asks at every reminder whether a period's time has come. The run's row, not the reminder, makes that happen once.</summary>
[GrainType("schedule")]
internal sealed partial class ScheduleGrain([PersistentState("schedule")] IPersistentState<Payload> stored, Database database, TimeProvider time, ILogger<ScheduleGrain> logger)
    : Grain, IScheduleGrain, IRemindable
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private const string Reminder = "tick";

    public async Task Set(TickSchedule? schedule)
    {
        if (schedule is not null)
        {
            stored.State.Bytes = StoredJson.Pack(schedule);
            await this.WriteOrDeactivateAsync(stored);
            await this.RegisterOrUpdateReminder(Reminder, Interval, Interval);
        }
        else if (await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
            LogTurnedOff();
        }
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        (Timeline timeline, Run? running) = await database.ReadAsync(async session => (await session.TimelineAsync(), await session.UnfinishedRunAsync()));
        if (stored.State.Bytes is not { } bytes || timeline.Calendar is not { } calendar || running is not null)
            return;

        // After downtime only the present period is ticked: orders for days gone by can no longer be placed.
        // A store that has never been ticked may still be filling, so it waits for the time to come round.
        (TickSchedule schedule, DateTimeOffset now) = (StoredJson.Unpack<TickSchedule>(bytes), time.GetUtcNow());
        int due = schedule.DuePeriod(now, calendar);
        if (due > (timeline.LatestPlanned ?? schedule.DuePeriod(now.AddMinutes(-2), calendar)))
            await GrainFactory.GetRun(calendar.Start(due)).Start();
    }

    [LoggerMessage(LogLevel.Warning, "This node was started without --tick-at, which has turned the cluster's schedule off.")]
    private partial void LogTurnedOff();
}
