using SkuGrid.Planning.Tunings;

namespace SkuGrid.Storage;

internal sealed record StoredTuning(string Key, double Safety, double Second, ushort[]? Table)
{
    public static StoredTuning Of(Tuning tuning) => new(tuning.Key, tuning.Safety, tuning.Second, tuning.Table);

    public Tuning ToTuning() => new(Key, Safety, Second, Table);
}
