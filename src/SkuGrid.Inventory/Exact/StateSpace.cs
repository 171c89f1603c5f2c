namespace SkuGrid.Inventory;

/// <summary>
/// Numbers the states whose position is at most <see cref="MaxPosition"/> and whose orders are at most <see cref="MaxOrder"/>.
/// States that differ only in stock on hand and in the newest order form a block, with a row for each stock.
/// </summary>
internal sealed class StateSpace
{
    // Among the lists of k orders that sum to at most s, how many come before the first that begins with v: [k][s][v].
    private readonly int[][][] before;

    public StateSpace(int slots, int maxPosition, int maxOrder)
    {
        (Slots, MaxPosition, MaxOrder) = (slots, maxPosition, maxOrder);
        before = new int[Math.Max(1, slots - 1)][][];
        for (int k = 1; k < before.Length; k++)
        {
            before[k] = new int[maxPosition + 1][];
            for (int room = 0; room <= maxPosition; room++)
            {
                int[] counts = before[k][room] = new int[Math.Min(room, maxOrder) + 2];
                for (int first = 0; first < counts.Length - 1; first++)
                    counts[first + 1] = counts[first] + (k == 1 ? 1 : before[k - 1][room - first][^1]);
            }
        }

        Add([], maxPosition);
    }

    public int Slots { get; }

    public int MaxPosition { get; }

    public int MaxOrder { get; }

    public int Size { get; private set; }

    public List<Block> Blocks { get; } = [];

    /// <summary>The number of states with this many slots and a position up to a bound.</summary>
    public static double Count(int slots, double maxPosition, double maxOrder = double.PositiveInfinity) =>
        Math.Min(Enumerable.Range(1, slots).Aggregate(1.0, (count, k) => count * (maxPosition + k) / k), (maxPosition + 1) * Math.Pow(maxOrder + 1, slots - 1));

    /// <summary>The number of the state with this stock and these orders in transit.</summary>
    public int Index(int stock, ReadOnlySpan<int> pipeline)
    {
        int rank = 0, room = MaxPosition;
        for (int i = 0; i < pipeline.Length - 1; room -= pipeline[i++])
            rank += before[pipeline.Length - 1 - i][room][pipeline[i]];
        return Blocks[rank].Start + stock * Blocks[rank].Width + (pipeline.IsEmpty ? 0 : pipeline[^1]);
    }

    private void Add(int[] middle, int room)
    {
        if (middle.Length >= Slots - 2)
        {
            Blocks.Add(new(middle, Size, room, Slots == 1 ? 1 : Math.Min(room, MaxOrder) + 1));
            Size += (room + 1) * Blocks[^1].Width;
            return;
        }

        for (int order = 0; order <= Math.Min(room, MaxOrder); order++)
            Add([.. middle, order], room - order);
    }

    /// <param name="Middle">The orders in transit but the newest.</param>
    /// <param name="Start">The number of its first state.</param>
    /// <param name="Room">What the middle orders leave of the largest position.</param>
    /// <param name="Width">The length of a row.</param>
    internal sealed record Block(int[] Middle, int Start, int Room, int Width);
}
