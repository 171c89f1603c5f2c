using Orleans.Concurrency;
using SkuGrid.Planning.Tunings;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>A tuning, or the reason that it could not be made.</summary>
internal sealed record TuningResult(Tuning? Tuning, string? Failure);

/// <summary>One shape of problem, tuned once for the whole cluster. Its key is a <see cref="TuningKey"/>.</summary>
[Alias("tuned-policy")]
internal interface ITunedPolicyGrain : IGrainWithStringKey
{
    [Alias("get")]
    [ResponseTimeout("00:02:00")]
    Task<Immutable<TuningResult>> Get();
}

[GrainType("tuned-policy")]
internal sealed class TunedPolicyGrain(
    [PersistentState(BatchedStorage.TuningStateName, GrainStorage.Tunings)] IPersistentState<Payload> stored
) : Grain, ITunedPolicyGrain
{
    public async Task<Immutable<TuningResult>> Get()
    {
        if (TuningRows.Readable(stored.State.Bytes) is { } known)
            return new TuningResult(known, Failure: null).AsImmutable();

        ISimulationGrain simulation = GrainFactory.GetGrain<ISimulationGrain>(0);
        Immutable<TuningResult> result = await simulation.Tune(this.GetPrimaryKeyString());
        if (result.Value.Tuning is { } tuning)
        {
            stored.State.Bytes = StoredJson.Pack(tuning);
            await this.WriteOrDeactivateAsync(stored);
        }

        return result;
    }
}
