using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SkuGrid.Contracts;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Each node's routine. Above all it calls on an unfinished run, which brings the run grain back wherever it was lost.
/// </summary>
internal sealed partial class Caretaker(
    Database database,
    IGrainFactory grains,
    NodeOptions options,
    TimeProvider time,
    ILogger<Caretaker> logger
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private bool scheduleIsSet;
    private Period? prunedAtPeriod;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            try
            {
                await MakeRoundAsync(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFault(error.GetBaseException().Message);
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task MakeRoundAsync(CancellationToken cancellation)
    {
        await database.KeepClaimAsync(cancellation);

        Run? latest = await database.ReadAsync(session => session.LatestRunAsync());
        if (latest is { FinishedAt: null })
            await grains.GetRun(latest.Date).GetStatus().WaitAsync(cancellation);
        else
            await PruneOnceAsync(latest?.Period);

        await SetScheduleOnceAsync(cancellation);
    }

    /// <summary>Deletes old history, once for each period planned.</summary>
    private async Task PruneOnceAsync(Period? latestPlanned)
    {
        if (latestPlanned == prunedAtPeriod || options.Retention.KeepsAll)
            return;
        await database.WriteAsync(options.Retention.ApplyAsync);
        prunedAtPeriod = latestPlanned;
    }

    private async Task SetScheduleOnceAsync(CancellationToken cancellation)
    {
        if (scheduleIsSet)
            return;
        IScheduleGrain schedule = grains.GetGrain<IScheduleGrain>(IScheduleGrain.Key);
        await schedule.Set(options.Schedule).WaitAsync(cancellation);
        scheduleIsSet = true;
    }

    [LoggerMessage(LogLevel.Warning, "The node's routine will try again: {Cause}")]
    private partial void LogFault(string cause);
}
