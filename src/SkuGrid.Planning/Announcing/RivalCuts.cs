using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>How deeply the prices of the rest of a SKU's group are cut at its location, on average.</summary>
/// <param name="First">The first period.</param>
/// <param name="Thousandths">For each period, of the logarithm of the price before over the price now.</param>
internal sealed record RivalCuts(Period First, int[] Thousandths)
{
    public const double PerUnit = 1000;

    public static RivalCuts None { get; } = new(First: default, []);

    public double In(Period period)
    {
        int index = period - First;
        return index >= 0 && index < Thousandths.Length ? Thousandths[index] / PerUnit : 0;
    }

    public RivalCuts Between(Period from, Period until)
    {
        int skipped = Math.Max(0, from - First);
        int[] kept = [.. Thousandths.Take(skipped..Math.Max(skipped, until - First))];
        return Array.TrueForAll(kept, cut => cut == 0) ? None : new(First + skipped, kept);
    }
}
