using System.Globalization;
using Orleans.Storage;

namespace SkuGrid.Storage;

/// <summary>A row of <c>grain_state</c>. Version 0 means that there is none yet.</summary>
internal sealed record StateRow(string Key, int Version, byte[]? Payload);

/// <summary>
/// Reads and writes many SKU grains' states together, in the rows and with the version checks of Orleans's AdoNet
/// provider. A write is acknowledged only once it is committed.
/// </summary>
internal sealed class BatchedStorage(Database database) : IGrainStorage, IDisposable
{
    public const string StateName = "sku";

    private readonly Batcher<string, StateRow?> reads = new(async keys =>
        (await database.ReadAsync(session => database.ReadStatesAsync(session, StateName, keys))).DistinctBy(row => row.Key).ToDictionary(row => row.Key) is var rows ? [.. keys.Select(rows.GetValueOrDefault)] : []);

    // Of two activations that write one key at once, the second is stale whichever way the first goes.
    // Sorting makes nodes lock rows in one order, so that they cannot deadlock.
    private readonly Batcher<StateRow, bool> writes = new(async rows =>
    {
        HashSet<string> written = await database.WriteStatesAsync(StateName, [.. rows.DistinctBy(row => row.Key).OrderBy(row => row.Key, StringComparer.Ordinal)]);
        return [.. rows.Select(row => written.Remove(row.Key))];
    });

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        StateRow? row = await reads.AskAsync(grainId.Key.ToString());
        (grainState.State, grainState.ETag, grainState.RecordExists) = ((T)(object)new Payload { Bytes = row?.Payload }, row?.Version.ToString(CultureInfo.InvariantCulture), row?.Payload is not null);
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var row = new StateRow(grainId.Key.ToString(), grainState.ETag is { } known ? int.Parse(known, CultureInfo.InvariantCulture) + 1 : 1, (grainState.State as Payload)?.Bytes);
        if (!await writes.AskAsync(row))
            throw new InconsistentStateException($"Another activation has written the state of {grainId} since this one read it.");
        (grainState.ETag, grainState.RecordExists) = (row.Version.ToString(CultureInfo.InvariantCulture), row.Payload is not null);
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        grainState.State = (T)(object)new Payload();
        return WriteStateAsync(stateName, grainId, grainState);
    }

    public void Dispose()
    {
        reads.Dispose();
        writes.Dispose();
    }
}
