using System.Text.Json;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Storage;

/// <summary>The states of the tuned-policy grains.</summary>
internal static class TuningRows
{
    // Only a table of the optimal policy is larger.
    private const int LargestSmallBytes = 1024;

    /// <returns>Their stored forms, by key.</returns>
    public static async Task<Dictionary<string, byte[]>> SmallTuningsAsync(this Session session)
    {
        const string Sql = "SELECT grain_key, payload FROM grain_state WHERE state_name = $1 AND length(payload) <= $2";
        List<(string Key, byte[] Packed)> rows = await session.QueryAsync(
            Sql,
            row => (row.GetString(0), row.GetFieldValue<byte[]>(1)),
            BatchedStorage.TuningStateName,
            LargestSmallBytes
        );
        return rows.ToDictionary();
    }

    /// <returns>Null if there is none, or it cannot be read. A tuning follows from its key, and is simply made again.</returns>
    public static Tuning? Readable(byte[]? packed)
    {
        try
        {
            return packed is null ? null : StoredJson.UnpackTuning(packed);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
