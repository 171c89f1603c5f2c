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
    StoreWatch store,
    TimeProvider time,
    ILogger<Caretaker> logger
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    // How often the store had come back when the schedule was set; null before that.
    private int? scheduleSetAt;
    private string? lastFault;
    private Period? prunedAtPeriod;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            try
            {
                await MakeRoundAsync(stoppingToken);
                lastFault = null;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                string fault = PartFault.Of(error).Cause;
                if (fault != lastFault)
                    LogFault(fault);

                lastFault = fault;
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task MakeRoundAsync(CancellationToken cancellation)
    {
        Run? latest = await database.ReadAsync(session => session.LatestRunAsync(), cancellation);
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
        // A store that comes back may have lost the schedule. Only a node's start turns one off.
        int returns = store.Returns;
        bool mayBeLost = options.Schedule is not null && scheduleSetAt != returns;
        if (scheduleSetAt is not null && !mayBeLost)
            return;
        IScheduleGrain schedule = grains.GetGrain<IScheduleGrain>(IScheduleGrain.Key);
        await schedule.Set(options.Schedule).WaitAsync(cancellation);
        scheduleSetAt = returns;
    }

    [LoggerMessage(LogLevel.Warning, "The node's routine will try again: {Cause}")]
    private partial void LogFault(string cause);
}
