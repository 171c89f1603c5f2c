using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace SkuGrid.Storage;

/// <summary>A grain's state as stored. The grain unpacks it, so that one unreadable row fails that SKU's tick and nothing else.</summary>
internal sealed class Payload
{
    public byte[]? Bytes { get; set; }
}

internal static class GrainStorage
{
    private const string AdoNet = "AdoNet";

    /// <summary>Keeps grain state in the store, through Orleans's AdoNet provider.</summary>
    public static ISiloBuilder AddStore(this ISiloBuilder silo, Database database)
    {
        silo.Services.AddSingleton(database).AddSingleton<IGrainStorage>(services => new QueuedWrites(services.GetRequiredKeyedService<IGrainStorage>(AdoNet), database));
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
