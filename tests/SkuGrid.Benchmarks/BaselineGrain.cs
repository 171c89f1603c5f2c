using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

[Alias("baseline")]
internal interface IBaselineGrain : IGrainWithStringKey
{
    [Alias("touch")]
    Task Touch();
}

/// <summary>Loads a state through Orleans's own AdoNet provider, saves it again, and does nothing else.</summary>
internal sealed class BaselineGrain([PersistentState("baseline")] IPersistentState<Payload> stored)
    : Grain,
        IBaselineGrain
{
    public Task Touch()
    {
        // Otherwise SQLite would notice that nothing has changed, and write nothing.
        Array.Reverse(stored.State.Bytes);
        return stored.WriteStateAsync();
    }
}
