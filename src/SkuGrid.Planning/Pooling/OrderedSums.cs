using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// Adds up the sums of numbered shares in their order, however they arrive, so that rounding is always the same. It
/// may be called from any thread.
/// </summary>
internal sealed class OrderedSums(PeriodCalendar calendar)
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, PoolSums> early = [];
    private int next;

    /// <summary>Of the shares before the first that is still missing.</summary>
    public PoolSums Total { get; } = new(calendar);

    public void Add(int number, PoolSums share)
    {
        lock (gate)
        {
            early.Add(number, share);
            while (early.Remove(next, out PoolSums? due))
            {
                Total.Add(due);
                next++;
            }
        }
    }
}
