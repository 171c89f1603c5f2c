using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Has each node send the events that are due. It runs apart from the node's routine, which must not wait for it.</summary>
internal sealed partial class WebhookSender(Database database, NodeOptions options, ILogger<WebhookSender> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (options.Webhook is not { } webhook)
            return;

        using var timer = new PeriodicTimer(Interval, database.Time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (await webhook.SendDueAsync(database, database.Time.GetUtcNow(), stoppingToken) is { } fault)
                    LogFault(fault);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogPostponed(error);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Fault}")]
    private partial void LogFault(string fault);

    // The node's routine reports the store's faults already.
    [LoggerMessage(LogLevel.Debug, "The webhook's events will be looked at again.")]
    private partial void LogPostponed(Exception error);
}
