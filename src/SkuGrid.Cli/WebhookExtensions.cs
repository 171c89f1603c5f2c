using SkuGrid.Grains;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

internal static class WebhookExtensions
{
    /// <summary>A command cannot wait for a later try, so it tries all that are left, and the next command does again.</summary>
    public static async Task FlushAsync(
        this Webhook? webhook,
        Database database,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        if (
            webhook is not null
            && await webhook.SendDueAsync(database, DateTimeOffset.MaxValue, cancellation) is { } fault
        )
        {
            terminal.Warn(fault);
        }
    }
}
