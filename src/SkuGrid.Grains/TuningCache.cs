using System.Collections.Concurrent;
using Orleans.Concurrency;

namespace SkuGrid.Grains;

/// <summary>
/// Spares the SKUs of one silo the call to a tuned-policy grain. Tunings never change, so nothing here goes stale.
/// </summary>
internal sealed class TuningCache(IGrainFactory grains, TimeProvider time)
{
    private readonly ConcurrentDictionary<string, TuningResult> known = new();

    public async ValueTask<TuningResult> GetAsync(string key)
    {
        if (known.TryGetValue(key, out TuningResult? cached))
        {
            Telemetry.CacheHits.Add(1);
            return cached;
        }

        Telemetry.CacheMisses.Add(1);
        ITunedPolicyGrain grain = grains.GetGrain<ITunedPolicyGrain>(key);
        Immutable<TuningResult> answer = await Resending.UntilAnsweredAsync(grain.Get, time);
        TuningResult result = answer.Value;

        // A failure is not kept, so the next SKU asks again.
        if (result.Tuning is not null)
            known[key] = result;
        return result;
    }
}
