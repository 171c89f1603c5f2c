namespace SkuGrid.Inventory.Fresh;

/// <summary>Numbers all lists of so many whole quantities whose sum is within a cap, in the order of a dictionary.</summary>
internal sealed class AgeSpace
{
    // The number of lists with so many entries and at most such a sum.
    private readonly int[,] counts;
    private readonly int length;
    private readonly int cap;

    public AgeSpace(int length, int cap)
    {
        this.length = length;
        this.cap = cap;
        counts = new int[length + 1, cap + 1];
        for (int entries = 0; entries <= length; entries++)
        {
            for (int sum = 0; sum <= cap; sum++)
            {
                counts[entries, sum] =
                    entries == 0 || sum == 0 ? 1 : counts[entries, sum - 1] + counts[entries - 1, sum];
            }
        }
    }

    public int Count => counts[length, cap];

    public static double Size(int length, double cap) =>
        Enumerable.Range(1, length).Aggregate(1.0, (size, entry) => size * (cap + entry) / entry);

    public int IndexOf(ReadOnlySpan<int> list)
    {
        int index = 0;
        int room = cap;
        for (int entry = 0; entry < length; entry++)
        {
            index += counts[length - entry, room] - counts[length - entry, room - list[entry]];
            room -= list[entry];
        }

        return index;
    }

    /// <summary>Each list in turn, in one array that is overwritten.</summary>
    public IEnumerable<int[]> All()
    {
        int[] list = new int[length];
        int sum = 0;
        for (int index = 0; index < Count; index++)
        {
            yield return list;
            int entry = length - 1;
            while (sum == cap && entry >= 0)
            {
                sum -= list[entry];
                list[entry--] = 0;
            }

            if (entry < 0)
                yield break;
            list[entry]++;
            sum++;
        }
    }
}
