using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>What one file or sheet is read with, and into.</summary>
/// <param name="options">The user's, and those that the store remembers for its header.</param>
/// <param name="units">The units that the input's SKUs are counted in.</param>
internal sealed class ReadContext(ReadOptions options, UnitBook units)
{
    public ReadOptions Options => options;

    public UnitBook Units => units;

    public Input Input { get; } = new();

    public List<Problem> Problems { get; } = [];

    /// <summary>The order of day and month that an earlier table or file showed, for one that shows none.</summary>
    public DateOrder? UsualOrder { get; init; }

    /// <summary>The decimal mark that an earlier file with this header had.</summary>
    public DecimalMark? UsualMark { get; init; }

    public bool HasTooManyProblems => Problems.Count >= options.MaxProblems;
}
