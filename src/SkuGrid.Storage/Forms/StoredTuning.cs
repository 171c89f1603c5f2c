using MessagePack;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Storage;

[MessagePackObject]
internal sealed record StoredTuning(
    [property: Key(0)] string Key,
    [property: Key(1)] double Safety,
    [property: Key(2)] double Second,
    [property: Key(3)] ushort[]? Table
)
{
    public static StoredTuning Of(Tuning tuning) => new(tuning.Key, tuning.Safety, tuning.Second, tuning.Table);

    public Tuning ToTuning() => new(Key, Safety, Second, Table);
}
