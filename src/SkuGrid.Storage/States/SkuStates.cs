using System.Globalization;
using Orleans.Storage;
using SkuGrid.Planning.Items;

namespace SkuGrid.Storage;

/// <summary>
/// SKUs' states, as rows with their versions. Orleans's own persistent state would read each by itself whenever its
/// grain starts, where a part reads those of a whole batch at once.
/// </summary>
internal sealed class SkuStates(IGrainStorage provider)
{
    /// <returns>A row for each SKU, in their order.</returns>
    public static async Task<StateRow[]> ReadAsync(Session session, IEnumerable<SkuId> skus)
    {
        string[] keys = [.. skus.Select(SkuRows.GrainKeyOf)];
        List<StateRow> rows = await session.Database.ReadStatesAsync(session, BatchedStorage.StateName, keys);
        Dictionary<string, StateRow> rowsByKey = rows.ToDictionary(row => row.Key);
        return Array.ConvertAll(keys, key => rowsByKey.GetValueOrDefault(key) ?? new(key, Version: 0, Payload: null));
    }

    public async Task<StateRow> ReadAsync(GrainId grain)
    {
        var state = new GrainState<Payload>();
        await provider.ReadStateAsync(BatchedStorage.StateName, grain, state);
        int version = int.Parse(state.ETag ?? "0", CultureInfo.InvariantCulture);
        return new(grain.Key.ToString(), version, state.State?.Bytes);
    }

    /// <returns>The row that the store then holds.</returns>
    /// <exception cref="InconsistentStateException">The store does not hold <paramref name="before"/>.</exception>
    public async Task<StateRow> WriteAsync(GrainId grain, StateRow before, Payload payload)
    {
        string? version = before.Version == 0 ? null : before.Version.ToString(CultureInfo.InvariantCulture);
        await provider.WriteStateAsync(BatchedStorage.StateName, grain, new GrainState<Payload>(payload, version));
        return new(before.Key, before.Version + 1, payload.Bytes);
    }
}
