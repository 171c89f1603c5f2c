namespace SkuGrid.Inventory.Exact;

/// <summary>The rows of a chain, in the order in which mass reached them.</summary>
internal sealed class ChainRows
{
    private static readonly EqualityComparer<int[]> SameOrders = EqualityComparer<int[]>.Create(
        (first, second) => first.AsSpan().SequenceEqual(second),
        Hash
    );

    private readonly Dictionary<int[], ChainRow> byPipeline = new(SameOrders);

    public List<ChainRow> All { get; } = [];

    public ChainRow FindOrAdd(int[] pipeline)
    {
        if (!byPipeline.TryGetValue(pipeline, out ChainRow? row))
        {
            row = new ChainRow(pipeline);
            byPipeline[pipeline] = row;
            All.Add(row);
        }

        return row;
    }

    /// <inheritdoc cref="ChainRow.Advance"/>
    public double Advance(double inertia)
    {
        double change = 0;
        foreach (ChainRow row in All)
            change += row.Advance(inertia);
        return change;
    }

    private static int Hash(int[] pipeline) =>
        pipeline.Aggregate(0, (hash, order) => unchecked(hash * 1_000_003 + order));
}
