using System.Collections.Concurrent;
using Orleans.Concurrency;
using SkuGrid.Planning.Tunings;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Spares the SKUs of one silo the call to a tuned-policy grain. Tunings never change, so nothing here goes stale.
/// </summary>
internal sealed class TuningCache(IGrainFactory grains, Database database, TimeProvider time)
{
    private readonly ConcurrentDictionary<string, TuningResult> known = new();

    // Those that the store held at this silo's first tick. Most are never asked for, and stay packed.
    private volatile Dictionary<string, byte[]>? stored;

    /// <summary>A large fleet needs thousands of tunings at once, and one query is far cheaper than a grain for each.</summary>
    public async Task ReadStoredOnceAsync() => stored ??= await database.ReadAsync(TuningRows.SmallTuningsAsync);

    public async ValueTask<TuningResult> GetAsync(string key)
    {
        if (known.TryGetValue(key, out TuningResult? cached))
        {
            Telemetry.CacheHits.Add(1);
            return cached;
        }

        Telemetry.CacheMisses.Add(1);
        Tuning? fromStore = TuningRows.Readable(stored?.GetValueOrDefault(key));
        TuningResult result = fromStore is null ? await AskGrainAsync(key) : new(fromStore, Failure: null);

        // A failure is not kept, so the next SKU asks again.
        if (result.Tuning is not null)
            known[key] = result;
        return result;
    }

    private async Task<TuningResult> AskGrainAsync(string key)
    {
        ITunedPolicyGrain grain = grains.GetGrain<ITunedPolicyGrain>(key);
        Immutable<TuningResult> answer = await Resending.UntilAnsweredAsync(grain.Get, time);
        return answer.Value;
    }
}
