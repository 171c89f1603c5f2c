using SkuGrid.Planning.Inputs;

namespace SkuGrid.Files;

/// <summary>What one file or sheet held of a table.</summary>
internal sealed record Part(SourcePlan Plan, Input Input)
{
    public const string OverlapHint =
        "If they are of different tills, channels or warehouses, give --overlap add. "
        + "If one is out of date, remove it, or give --overlap newest.";

    public string Name => Plan.Sample.Name;

    /// <summary>The digits of its name, which put dated exports in order.</summary>
    public string Stamp => string.Concat(Name.Where(char.IsAsciiDigit));
}
