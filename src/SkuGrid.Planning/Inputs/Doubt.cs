using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Inputs;

internal enum DoubtKind
{
    SilentLocation,
    Uncounted,
    Vanished,
    StoppedDead,
    RepeatedRows,
    LoweredTotal,
    UnfinishedPeriod,
    ThinLastDay,
    DamagedCode,
    Renamed,
    OldCount,
}

/// <summary>Something about the data that the next orders must own up to in their notes.</summary>
/// <param name="Kind">A later look at the same thing replaces it.</param>
/// <param name="Subject">
/// The SKU. Without a code it is a whole location, and without a location too, everything.
/// </param>
/// <param name="Note">A sentence for the order.</param>
internal sealed record Doubt(DoubtKind Kind, SkuId Subject, string Note)
{
    public static SkuId Everything { get; } = new("", "");

    public static SkuId AllAt(string location) => new("", location);
}
