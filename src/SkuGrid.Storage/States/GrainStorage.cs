using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace SkuGrid.Storage;

/// <summary>A grain's state as stored. The grain unpacks it, so that one unreadable row fails that SKU's tick and nothing else.</summary>
internal sealed class Payload
{
    public byte[]? Bytes { get; set; }
}

/// <summary>How SKU grains reach their rows. Both ways use the same ones, so a store may change between them, and nodes may differ.</summary>
internal enum SkuStorage
{
    Batched,

    /// <summary>Orleans's own provider, with a statement for each grain.</summary>
    Adonet,
}

internal static class GrainStorage
{
    /// <summary>The provider for SKU grains.</summary>
    public const string Skus = "Skus";

    private const string AdoNet = "AdoNet";

    /// <summary>Keeps grain state in the store. All but the SKUs' always goes through Orleans's AdoNet provider.</summary>
    public static ISiloBuilder AddStore(this ISiloBuilder silo, Database database)
    {
        silo.Services.AddSingleton(database).AddSingleton<IGrainStorage>(services => new QueuedWrites(services.GetRequiredKeyedService<IGrainStorage>(AdoNet), database));
        silo.Services.AddKeyedSingleton(Skus, (services, _) => database.SkuStorage == SkuStorage.Batched ? new BatchedStorage(database) : services.GetRequiredService<IGrainStorage>());
        return silo.AddAdoNetGrainStorage(AdoNet, options =>
        {
            (options.Invariant, options.ConnectionString) = (database.Invariant, database.ConnectionString);
            options.GrainStorageSerializer = new PayloadSerializer();
        });
    }

    private sealed class PayloadSerializer : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input) => new((input as Payload)?.Bytes ?? throw new InvalidOperationException("Grain state must be a payload."));

        public T Deserialize<T>(BinaryData input) => (T)(object)new Payload { Bytes = input.ToArray() };
    }

    private sealed class QueuedWrites(IGrainStorage inner, Database database) : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => inner.ReadStateAsync(stateName, grainId, grainState);

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => InTurn(() => inner.WriteStateAsync(stateName, grainId, grainState));

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => InTurn(() => inner.ClearStateAsync(stateName, grainId, grainState));

        private Task<bool> InTurn(Func<Task> write) => database.AsWriterAsync(async () =>
        {
            await write();
            return true;
        });
    }
}
