namespace SkuGrid.Inventory.Exact;

/// <summary>
/// Numbers the states whose position is at most <see cref="MaxPosition"/> and whose orders are at most
/// <see cref="MaxOrder"/>. States that differ only in stock on hand and in the newest order form a block, with a row
/// for each stock.
/// </summary>
internal sealed class StateSpace
{
    // [k][s][v]: among the lists of k orders that sum to at most s, how many come before the first that begins with v.
    private readonly int[][][] listsBefore;

    public StateSpace(int slots, int maxPosition, int maxOrder)
    {
        Slots = slots;
        MaxPosition = maxPosition;
        MaxOrder = maxOrder;
        listsBefore = CountLists();
        AddBlocks([], maxPosition);
    }

    public int Slots { get; }

    public int MaxPosition { get; }

    public int MaxOrder { get; }

    public int Size { get; private set; }

    public List<Block> Blocks { get; } = [];

    /// <summary>The number of states with this many slots and a position up to a bound.</summary>
    public static double Count(int slots, double maxPosition, double maxOrder = double.PositiveInfinity)
    {
        // The binomial coefficient of maxPosition + slots over slots.
        double withinPosition = 1;
        for (int k = 1; k <= slots; k++)
            withinPosition = withinPosition * (maxPosition + k) / k;

        double withinOrders = (maxPosition + 1) * Math.Pow(maxOrder + 1, slots - 1);
        return Math.Min(withinPosition, withinOrders);
    }

    /// <summary>The number of the state with this stock and these orders in transit.</summary>
    public int Index(int stock, ReadOnlySpan<int> pipeline)
    {
        int olderOrders = pipeline.Length - 1;
        int rank = 0;
        int room = MaxPosition;
        for (int i = 0; i < olderOrders; i++)
        {
            rank += listsBefore[olderOrders - i][room][pipeline[i]];
            room -= pipeline[i];
        }

        Block block = Blocks[rank];
        int newestOrder = pipeline.IsEmpty ? 0 : pipeline[^1];
        return block.Start + stock * block.Width + newestOrder;
    }

    private int[][][] CountLists()
    {
        int[][][] before = new int[Math.Max(1, Slots - 1)][][];
        for (int length = 1; length < before.Length; length++)
        {
            before[length] = new int[MaxPosition + 1][];
            for (int room = 0; room <= MaxPosition; room++)
            {
                // The last entry counts all the lists.
                int[] counts = new int[Math.Min(room, MaxOrder) + 2];
                for (int first = 0; first < counts.Length - 1; first++)
                {
                    int beginningSo = length == 1 ? 1 : before[length - 1][room - first][^1];
                    counts[first + 1] = counts[first] + beginningSo;
                }

                before[length][room] = counts;
            }
        }

        return before;
    }

    /// <summary>Adds, in order, every block whose older orders begin with these.</summary>
    private void AddBlocks(int[] olderOrders, int room)
    {
        int largestOrder = Math.Min(room, MaxOrder);
        if (olderOrders.Length >= Slots - 2)
        {
            int width = Slots == 1 ? 1 : largestOrder + 1;
            Blocks.Add(new(olderOrders, Size, room, width));
            Size += (room + 1) * width;
            return;
        }

        for (int order = 0; order <= largestOrder; order++)
            AddBlocks([.. olderOrders, order], room - order);
    }

    /// <param name="OlderOrders">The orders in transit but the newest.</param>
    /// <param name="Start">The number of its first state.</param>
    /// <param name="Room">What the older orders leave of the largest position.</param>
    /// <param name="Width">The length of a row.</param>
    internal sealed record Block(int[] OlderOrders, int Start, int Room, int Width)
    {
        /// <summary>The number of the first state with this stock.</summary>
        public int Row(int stock) => Start + stock * Width;
    }
}
