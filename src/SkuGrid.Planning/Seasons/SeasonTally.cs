using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SkuGrid.Planning.Seasons;

/// <summary>
/// Sales against what was expected, slot by slot around one cycle, kept apart for alternate turns of the cycle.
/// How well the two halves agree tells a season from a one-off, and so how far to shrink it (empirical Bayes).
/// Both sums are in units of their Poisson-like precision, so a ratio's nominal variance is one over the expected sum.
/// </summary>
internal sealed class SeasonTally(int slots)
{
    private const int Halves = 2;

    // A broad pattern is smoothed over this share of the cycle to each side, which is about a month of a year.
    private const double BroadReach = 0.07;

    private readonly double[] sold = new double[Halves * slots];
    private readonly double[] expected = new double[Halves * slots];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, int turn, double weightedSales, double weightedExpectation)
    {
        int cell = Cell(slot, half: turn & 1);
        sold[cell] += weightedSales;
        expected[cell] += weightedExpectation;
    }

    public void Add(SeasonTally? other)
    {
        if (other is null)
            return;
        TensorPrimitives.Add(sold, other.sold, sold);
        TensorPrimitives.Add(expected, other.expected, expected);
    }

    /// <summary>
    /// The factors that the sales show beyond those already <paramref name="known"/>; null where they show none.
    /// </summary>
    /// <param name="known">Factors that the expectations do not yet include.</param>
    /// <param name="neighbours">
    /// Whether neighbouring slots are alike, as weeks of a year are and weekdays are not.
    /// </param>
    /// <param name="margin">By how many standard errors the pattern must exceed what noise would give.</param>
    public float[]? Estimate(float[]? known, bool neighbours, double margin)
    {
        double[] factors = new double[slots];
        Array.Fill(factors, 1);

        bool foundBroad = neighbours && Refine(factors, known, margin, reach: (int)Math.Round(BroadReach * slots));
        bool foundSharp = Refine(factors, known, margin, reach: 0);
        return foundBroad || foundSharp ? Normalised(factors) : null;
    }

    private static int Cell(int slot, int half) => Halves * slot + half;

    private static float[] Normalised(double[] factors)
    {
        double mean = factors.Average();
        float[] normalised = new float[factors.Length];
        for (int slot = 0; slot < factors.Length; slot++)
        {
            // Rounding keeps the order in which SKUs were summed from showing in the result.
            double factor = Math.Max(SeasonPattern.LeastFactor, factors[slot] / mean);
            normalised[slot] = (float)Math.Round(factor, 3);
        }

        return normalised;
    }

    /// <summary>
    /// Multiplies into <paramref name="factors"/> the pattern that they leave unexplained, smoothed over
    /// <paramref name="reach"/> slots to each side. Returns whether there was one.
    /// </summary>
    private bool Refine(double[] factors, float[]? known, double margin, int reach)
    {
        double[] fitted = Fitted(factors, known);
        double scale = sold.Sum() / fitted.Sum();
        if (!double.IsFinite(scale) || scale <= 0)
            return false;

        var pattern = new SeasonPattern(slots, reach);
        for (int slot = 0; slot < slots; slot++)
        {
            SlotSums evenTurns = SumAround(slot, half: 0, reach, fitted, scale);
            SlotSums oddTurns = SumAround(slot, half: 1, reach, fitted, scale);
            pattern.Measure(slot, evenTurns, oddTurns);
        }

        return pattern.TryApplyTo(factors, margin);
    }

    /// <summary>What each cell was expected to sell, with all the factors that are known by now.</summary>
    private double[] Fitted(double[] factors, float[]? known)
    {
        double[] fitted = new double[expected.Length];
        for (int cell = 0; cell < fitted.Length; cell++)
        {
            int slot = cell / Halves;
            fitted[cell] = expected[cell] * factors[slot] * (known?[slot] ?? 1);
        }

        return fitted;
    }

    /// <summary>Sums one half over a slot and its neighbours, with weights that fall in a triangle.</summary>
    private SlotSums SumAround(int slot, int half, int reach, double[] fitted, double scale)
    {
        double sales = 0;
        double mean = 0;
        double noise = 0;
        for (int step = -reach; step <= reach; step++)
        {
            int neighbour = (slot + step + slots) % slots;
            int cell = Cell(neighbour, half);
            double weight = reach + 1 - Math.Abs(step);
            sales += weight * sold[cell];
            mean += weight * scale * fitted[cell];
            noise += weight * weight * scale * fitted[cell];
        }

        return new SlotSums(sales, mean, noise);
    }
}
