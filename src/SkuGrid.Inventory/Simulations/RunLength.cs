using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Simulations;

/// <summary>The periods of a simulation: a warm-up, and then batches of whole review periods.</summary>
internal readonly record struct RunLength(int WarmUp, int BatchLength)
{
    // A long review period stretches a run only up to this many periods.
    private const int MostStretched = 2_000_000;

    // A run holds at least so many order cycles, each taken to be no longer than this.
    private const int LeastCycles = 40;
    private const int LongestCycle = 500;

    /// <summary>The periods after the warm-up.</summary>
    public int Counted => BatchMeans.Count * BatchLength;

    public int Total => WarmUp + Counted;

    /// <summary>Counts so many reviews, or more where orders are so rare that these would hold too few.</summary>
    public static RunLength For(LostSalesSystem system, int reviews)
    {
        int review = system.ReviewPeriod;
        int cycle = (int)Math.Min(system.CycleLength, LongestCycle);
        int stretched = Math.Min(reviews * review, Math.Max(reviews, MostStretched));
        int periods = Math.Max(stretched, LeastCycles * cycle);

        int warmUp = 20 + 2 * system.LeadTime + 2 * (cycle - 1) + periods / 50;
        int reviewsPerBatch = Math.Max(1, periods / BatchMeans.Count / review);
        return new(warmUp, reviewsPerBatch * review);
    }
}
