using Microsoft.Extensions.Logging;
using SkuGrid.Contracts;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;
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

/// <summary>
/// Asks at every reminder whether a period's time has come. The run's row, not the reminder, makes that happen once.
/// </summary>
[GrainType("schedule")]
internal sealed partial class ScheduleGrain(
    [PersistentState("schedule")] IPersistentState<Payload> stored,
    Database database,
    TimeProvider time,
    ILogger<ScheduleGrain> logger
) : Grain, IScheduleGrain, IRemindable
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private const string Reminder = "tick";
    private const string Actor = "schedule";

    // For this long after a period's time has come, a store's first tick may start.
    private static readonly TimeSpan FirstTickWindow = TimeSpan.FromMinutes(2);

    public Task Set(TickSchedule? schedule) => schedule is null ? TurnOffAsync() : TurnOnAsync(schedule);

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        Timeline? timeline = await database.ReadAsync(TimelineUnlessTickingAsync);
        if (stored.State.Bytes is not { } bytes || timeline?.Calendar is not { } calendar)
            return;

        TickSchedule schedule = StoredJson.UnpackSchedule(bytes);
        DateTimeOffset now = time.GetUtcNow();

        // After downtime only the present period is ticked: orders for days gone by can no longer be placed.
        Period due = schedule.DuePeriod(now, calendar);

        // A store that has never been ticked may still be filling, so it waits for the time to come round.
        Period lastPassed = timeline.LatestPlanned ?? schedule.DuePeriod(now - FirstTickWindow, calendar);
        if (due <= lastPassed)
            return;

        DateOnly date = calendar.Start(due);
        await database.WriteAsync(session => session.BeginRunAsync(date, attempt: 1, new(Actor, now)));
        await GrainFactory.GetRun(date).GetStatus();
    }

    private static async Task<Timeline?> TimelineUnlessTickingAsync(Session session)
    {
        Timeline timeline = await session.TimelineAsync();
        Run? running = await session.UnfinishedRunAsync();
        return running is null ? timeline : null;
    }

    private async Task TurnOnAsync(TickSchedule schedule)
    {
        stored.State.Bytes = StoredJson.Pack(schedule);
        await this.WriteOrDeactivateAsync(stored);
        await this.RegisterOrUpdateReminder(Reminder, Interval, Interval);
    }

    private async Task TurnOffAsync()
    {
        IGrainReminder? reminder = await this.GetReminder(Reminder);
        if (reminder is null)
            return;
        await this.UnregisterReminder(reminder);
        LogTurnedOff();
    }

    [LoggerMessage(
        LogLevel.Warning,
        "This node was started without --tick-at, which has turned the cluster's schedule off."
    )]
    private partial void LogTurnedOff();
}
