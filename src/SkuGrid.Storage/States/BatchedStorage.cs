using System.Globalization;
using Orleans.Storage;

namespace SkuGrid.Storage;

/// <summary>
/// Reads and writes many states of one name together, in the rows and with the version checks of Orleans's AdoNet
/// provider. A write is acknowledged only once it is committed.
/// </summary>
internal sealed class BatchedStorage(Database database, string name = BatchedStorage.StateName)
    : IGrainStorage,
        IDisposable
{
    public const string StateName = "sku";
    public const string TuningStateName = "tuning";

    private readonly Batcher<string, StateRow?> reads = Batcher<string, StateRow?>.Start(keys =>
        ReadBatchAsync(database, name, keys)
    );
    private readonly Batcher<StateRow, bool> writes = Batcher<StateRow, bool>.Start(rows =>
        WriteBatchAsync(database, name, rows)
    );

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        StateRow? row = await reads.AskAsync(grainId.Key.ToString());
        grainState.State = (T)(object)new Payload { Bytes = row?.Payload };
        NoteStoredRow(grainState, row);
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        int knownVersion = grainState.ETag is null ? 0 : int.Parse(grainState.ETag, CultureInfo.InvariantCulture);
        var payload = grainState.State as Payload;
        var row = new StateRow(grainId.Key.ToString(), knownVersion + 1, payload?.Bytes) { ForRun = payload?.ForRun };

        bool written = await writes.AskAsync(row);
        if (!written)
        {
            throw new InconsistentStateException($"The store is no longer as it was when {grainId} read its state.");
        }

        NoteStoredRow(grainState, row);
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

    private static void NoteStoredRow<T>(IGrainState<T> grainState, StateRow? row)
    {
        grainState.ETag = row?.Version.ToString(CultureInfo.InvariantCulture);
        grainState.RecordExists = row?.Payload is not null;
    }

    /// <returns>Each key's row, or null where it has none.</returns>
    private static async Task<StateRow?[]> ReadBatchAsync(Database database, string name, string[] keys)
    {
        List<StateRow> rows = await database.ReadAsync(session => database.ReadStatesAsync(session, name, keys));
        Dictionary<string, StateRow> rowsByKey = rows.DistinctBy(row => row.Key).ToDictionary(row => row.Key);
        return [.. keys.Select(rowsByKey.GetValueOrDefault)];
    }

    /// <returns>For each row, whether it was written.</returns>
    private static async Task<bool[]> WriteBatchAsync(Database database, string name, StateRow[] rows)
    {
        // Of two activations that write one key at once, the second is stale whichever way the first goes.
        IEnumerable<StateRow> firstOfEachKey = rows.DistinctBy(row => row.Key);

        // Sorting makes nodes lock rows in one order, so that they cannot deadlock.
        StateRow[] sorted = [.. firstOfEachKey.OrderBy(row => row.Key, StringComparer.Ordinal)];
        HashSet<string> writtenKeys = await database.WriteStatesAsync(name, sorted);

        // A key can be removed only once, so only its first row is told that it was written.
        bool[] written = new bool[rows.Length];
        for (int i = 0; i < rows.Length; i++)
            written[i] = writtenKeys.Remove(rows[i].Key);
        return written;
    }
}
