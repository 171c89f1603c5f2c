using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SkuGrid.Contracts;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Each node's routine. Above all it calls on an unfinished run, which brings the run grain back wherever it was lost.</summary>
internal sealed partial class Caretaker(Database database, IGrainFactory grains, NodeOptions options, TimeProvider time, ILogger<Caretaker> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        (bool scheduled, int? prunedAt) = (false, null);
        do
        {
            try
            {
                await database.KeepClaimAsync(stoppingToken);
                Run? latest = (await database.ReadAsync(session => session.RunsAsync(1))).SingleOrDefault();
                if (latest is { FinishedAt: null })
                {
                    await grains.GetRun(latest.Date).GetStatus().WaitAsync(stoppingToken);
                }
                else if (latest?.Period != prunedAt && options.Retention != new Retention())
                {
                    await database.WriteAsync(options.Retention.ApplyAsync);
                    prunedAt = latest?.Period;
                }

                if (!scheduled)
                    await grains.GetGrain<IScheduleGrain>(IScheduleGrain.Key).Set(options.Schedule).WaitAsync(stoppingToken);
                scheduled = true;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFault(error.GetBaseException().Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "The node's routine will try again: {Cause}")]
    private partial void LogFault(string cause);
}
