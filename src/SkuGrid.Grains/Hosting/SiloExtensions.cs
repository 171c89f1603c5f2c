using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Serialization;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

internal static class SiloExtensions
{
    /// <summary>Adds SkuGrid's grains, on the given open store.</summary>
    public static ISiloBuilder AddSkuGrid(this ISiloBuilder silo, Database database)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.AddSingleton<SimulationThreads>().AddSingleton<TuningCache>().AddSingleton<RunDriver>();

        // Planning knows nothing of Orleans, so its messages cross between silos as JSON.
        silo.Services.AddSerializer(serializer => serializer.AddJsonSerializer(
            type => type.Namespace is "SkuGrid.Planning" or "SkuGrid.Storage" or "SkuGrid.Grains" && !type.IsInterface && type != typeof(Payload) && !type.IsSubclassOf(typeof(Exception))));
        return silo.AddStore(database);
    }

    /// <summary>Makes the silo a cluster of its own that opens no port, so that any number can run on one machine and none can be reached.</summary>
    public static ISiloBuilder Alone(this ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(gatewayPort: 0);
        foreach (ServiceDescriptor listener in silo.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory) && service.IsKeyedService).ToArray())
        {
            silo.Services.Remove(listener);
            silo.Services.AddKeyedSingleton<IConnectionListenerFactory, DeafListenerFactory>(listener.ServiceKey);
        }

        return silo;
    }

    private sealed class DeafListenerFactory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) => new(new DeafListener(endpoint));
    }

    private sealed class DeafListener(EndPoint endpoint) : IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> unbound = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public EndPoint EndPoint => endpoint;

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            unbound.TrySetResult(null);
            return ValueTask.CompletedTask;
        }
    }
}
