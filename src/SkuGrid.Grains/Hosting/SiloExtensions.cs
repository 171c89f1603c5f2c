using System.Text.Json;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Serialization;
using SkuGrid.Planning.Ticks;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>What any silo needs, whether it serves or lasts for one command.</summary>
internal static class SiloExtensions
{
    /// <summary>The gateway port that tells Orleans to open none.</summary>
    public const int NoGateway = 0;

    /// <summary>How the types of planning cross between silos.</summary>
    public static JsonSerializerOptions Messages { get; } = new() { Converters = { new PoolSumsConverter() } };

    /// <summary>Adds SkuGrid's grains, on the given open store.</summary>
    public static ISiloBuilder AddSkuGrid(this ISiloBuilder silo, Database database)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.AddSingleton<SimulationThreads>();
        silo.Services.AddSingleton<TuningCache>();
        silo.Services.AddSingleton<PartWorker>();
        silo.Services.AddSingleton<PartDispatcher>();
        silo.Services.AddSerializer(serializer => serializer.AddJsonSerializer(TravelsAsJson, Messages));

        // The usual cache has a million places, and keeps the grains that have left.
        silo.Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 2 * RunDriver.MostResidentSkus);
        return silo.AddStore(database);
    }

    /// <summary>
    /// Makes the silo a cluster of its own that opens no port, so that any number can run on one machine and none can
    /// be reached.
    /// </summary>
    public static ISiloBuilder Alone(this ISiloBuilder silo)
    {
        silo.UseLocalhostClustering(gatewayPort: NoGateway);
        ServiceDescriptor[] listeners = [.. silo.Services.Where(IsListenerFactory)];
        foreach (ServiceDescriptor listener in listeners)
        {
            silo.Services.Remove(listener);
            silo.Services.AddKeyedSingleton<IConnectionListenerFactory, DeafListenerFactory>(listener.ServiceKey);
        }

        return silo;
    }

    // Planning knows nothing of Orleans, so its messages cross between silos as JSON.
    private static bool TravelsAsJson(Type type)
    {
        bool isOfPlanning = type.Assembly == typeof(TickInput).Assembly;
        bool isOurs = isOfPlanning || type.Namespace is "SkuGrid.Storage" or "SkuGrid.Grains";
        if (!isOurs)
            return false;
        return !type.IsInterface && type != typeof(Payload) && !type.IsSubclassOf(typeof(Exception));
    }

    private static bool IsListenerFactory(ServiceDescriptor service) =>
        service.ServiceType == typeof(IConnectionListenerFactory) && service.IsKeyedService;
}
