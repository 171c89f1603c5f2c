using System.Collections.Concurrent;
using System.Text.Json;
using Orleans.Concurrency;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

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
internal sealed class TunedPolicyGrain([PersistentState("tuning")] IPersistentState<Payload> stored) : Grain, ITunedPolicyGrain
{
    public async Task<Immutable<TuningResult>> Get()
    {
        if (Stored() is { } known)
            return new(new(known, null));

        Immutable<TuningResult> result = await GrainFactory.GetGrain<ISimulationGrain>(0).Tune(this.GetPrimaryKeyString());
        if (result.Value.Tuning is { } tuning)
        {
            stored.State.Bytes = StoredJson.Pack(tuning);
            await this.WriteOrDeactivateAsync(stored);
        }

        return result;
    }

    // A tuning follows from its key, so an unreadable one is simply made again.
    private Tuning? Stored()
    {
        try
        {
            return stored.State.Bytes is { } bytes ? StoredJson.Unpack<Tuning>(bytes) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

/// <summary>Spares the SKUs of one silo the call to a tuned-policy grain. Tunings never change, so nothing here goes stale.</summary>
internal sealed class TuningCache(IGrainFactory grains)
{
    private readonly ConcurrentDictionary<string, TuningResult> known = new();

    public async ValueTask<TuningResult> GetAsync(string key)
    {
        known.TryGetValue(key, out TuningResult? result);
        (result is null ? Telemetry.CacheMisses : Telemetry.CacheHits).Add(1);
        if (result is not null)
            return result;
        result = (await grains.GetGrain<ITunedPolicyGrain>(key).Get()).Value;
        return result.Tuning is null ? result : known[key] = result;
    }
}
