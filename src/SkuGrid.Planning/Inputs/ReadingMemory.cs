namespace SkuGrid.Planning.Inputs;

/// <summary>What reading one input has settled for the next.</summary>
/// <param name="Options">Those that files were read with, by the hash of their header.</param>
/// <param name="Units">The unit that each product is counted in, by its code.</param>
internal sealed record ReadingMemory(Dictionary<string, string> Options, Dictionary<string, string> Units)
{
    public ReadingMemory()
        : this([], []) { }
}
