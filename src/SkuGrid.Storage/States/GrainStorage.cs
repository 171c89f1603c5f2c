using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace SkuGrid.Storage;

/// <summary>Gives a silo its providers of grain state.</summary>
internal static class GrainStorage
{
    /// <summary>The provider for tuned-policy grains, of which a first plan stores thousands.</summary>
    public const string Tunings = "Tunings";

    private const string Skus = "Skus";
    private const string AdoNet = "AdoNet";

    /// <summary>
    /// Keeps grain state in the store. All but that of SKUs and tunings always goes through Orleans's AdoNet provider.
    /// </summary>
    public static ISiloBuilder AddStore(this ISiloBuilder silo, Database database)
    {
        silo.Services.AddSingleton(database);
        silo.Services.AddSingleton<IGrainStorage>(services => DefaultProvider(services, database));
        silo.Services.AddKeyedSingleton(Skus, (services, _) =>
            ChosenProvider(services, database, BatchedStorage.StateName)
        );
        silo.Services.AddSingleton(services => new SkuStates(services.GetRequiredKeyedService<IGrainStorage>(Skus)));
        silo.Services.AddKeyedSingleton(Tunings, (services, _) =>
            ChosenProvider(services, database, BatchedStorage.TuningStateName)
        );
        return silo.AddAdoNetGrainStorage(AdoNet, options =>
        {
            options.Invariant = database.Invariant;
            options.ConnectionString = database.ConnectionString;
            options.GrainStorageSerializer = new PayloadSerializer();
        });
    }

    private static QueuedWrites DefaultProvider(IServiceProvider services, Database database) =>
        new(services.GetRequiredKeyedService<IGrainStorage>(AdoNet), database);

    private static IGrainStorage ChosenProvider(IServiceProvider services, Database database, string stateName) =>
        database.SkuStorage == SkuStorage.Batched
            ? new BatchedStorage(database, stateName)
            : services.GetRequiredService<IGrainStorage>();

    /// <summary>Passes a payload's bytes through as they are.</summary>
    private sealed class PayloadSerializer : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input)
        {
            if (input is not Payload { Bytes: { } bytes })
                throw new InvalidOperationException("Grain state must be a payload.");
            return new BinaryData(bytes);
        }

        public T Deserialize<T>(BinaryData input) => (T)(object)new Payload { Bytes = input.ToArray() };
    }

    /// <summary>Makes a provider's writes take their turn among the database's other writers.</summary>
    private sealed class QueuedWrites(IGrainStorage inner, Database database) : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            inner.ReadStateAsync(stateName, grainId, grainState);

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            InTurn(async () =>
            {
                if (grainState.State is Payload { ForRun: { } startedAt })
                    await RequireRunAsync(startedAt);

                await inner.WriteStateAsync(stateName, grainId, grainState);
            });

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            InTurn(() => inner.ClearStateAsync(stateName, grainId, grainState));

        private async Task RequireRunAsync(DateTimeOffset startedAt)
        {
            Run? running = await database.ReadAsync(session => session.UnfinishedRunAsync());
            if (running?.StartedAt != startedAt)
                throw new StoreUnavailableException("The run has ended, or the store has lost it.");
        }

        private Task<bool> InTurn(Func<Task> write) =>
            database.AsWriterAsync(async () =>
            {
                await write();
                return true;
            });
    }
}
