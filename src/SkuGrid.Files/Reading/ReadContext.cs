using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>What is shared while the tables of one input are read.</summary>
internal sealed class ReadContext(ReadOptions options)
{
    public ReadOptions Options => options;

    public Input Input { get; } = new() { Defaults = options.Defaults };

    public List<Problem> Problems { get; } = [];

    public List<TableReading> Readings { get; } = [];

    /// <summary>
    /// The order of day and month that an earlier table showed; it settles a later one that shows none.
    /// </summary>
    public DateOrder? DateOrder { get; set; }

    public bool HasTooManyProblems => Problems.Count >= options.MaxProblems;
}
