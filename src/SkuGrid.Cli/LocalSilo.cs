using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SkuGrid.Grains;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

/// <summary>A silo inside this process, for the length of one command.</summary>
internal sealed class LocalSilo(IHost host) : IAsyncDisposable
{
    // Every result is already durable, so there is nothing worth waiting long for.
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(2);

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<LocalSilo> StartAsync(Database database, Terminal terminal, CancellationToken cancellation)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Logging.AddProvider(new TerminalLogger(terminal));
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.UseOrleans(silo => silo.Alone().AddSkuGrid(database));
        IHost host = builder.Build();
        await host.StartAsync(cancellation);
        return new(host);
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(TimeToStop);
        host.Dispose();
    }

    /// <summary>Leaves Ctrl-C to the command.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
