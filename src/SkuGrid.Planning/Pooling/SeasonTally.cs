namespace SkuGrid.Planning;

/// <summary>
/// Sales against what was expected, slot by slot around one cycle, kept apart for alternate turns of the cycle.
/// How well the two halves agree tells a season from a one-off, and so how far to shrink it (empirical Bayes).
/// Both sums are in units of their Poisson-like precision, so a ratio's nominal variance is one over the expected sum.
/// </summary>
internal sealed class SeasonTally(int slots)
{
    // Until two halves can be compared, noise is taken as this multiple of the nominal one, and a pattern counts half.
    private const double PriorInflation = 2, Unconfirmed = 0.5;

    // A broad pattern is smoothed over about a month to each side.
    private const double BroadReach = 0.07;

    private readonly double[] sold = new double[2 * slots], expected = new double[2 * slots];

    public void Add(int slot, int turn, double weightedSales, double weightedExpectation)
    {
        sold[2 * slot + (turn & 1)] += weightedSales;
        expected[2 * slot + (turn & 1)] += weightedExpectation;
    }

    public void Add(SeasonTally? other)
    {
        if (other is null)
            return;
        System.Numerics.Tensors.TensorPrimitives.Add(sold, other.sold, sold);
        System.Numerics.Tensors.TensorPrimitives.Add(expected, other.expected, expected);
    }

    /// <summary>The factors that the sales show beyond those already <paramref name="known"/>; null where they show none.</summary>
    /// <param name="known">Factors that the expectations do not yet include.</param>
    /// <param name="neighbours">Whether neighbouring slots are alike, as weeks of a year are and weekdays are not.</param>
    /// <param name="margin">By how many standard errors the pattern must exceed what noise would give.</param>
    public float[]? Estimate(float[]? known, bool neighbours, double margin)
    {
        double[] factors = [.. Enumerable.Repeat(1.0, slots)];
        bool broad = neighbours && Refine(factors, known, margin, (int)Math.Round(BroadReach * slots)), sharp = Refine(factors, known, margin, 0);
        double mean = factors.Average();

        // Rounding keeps the order in which SKUs were summed from showing in the result.
        return broad || sharp ? [.. factors.Select(factor => (float)Math.Round(Math.Max(0.02, factor / mean), 3))] : null;
    }

    private bool Refine(double[] factors, float[]? known, double margin, int reach)
    {
        double[] fitted = new double[2 * slots];
        for (int i = 0; i < fitted.Length; i++)
            fitted[i] = expected[i] * factors[i / 2] * (known?[i / 2] ?? 1);
        double scale = sold.Sum() / fitted.Sum();
        if (!(scale > 0 && double.IsFinite(scale)))
            return false;

        double[] deviation = new double[slots], variance = new double[slots];
        double disagreement = 0, overlap = 0, filled = 0;
        for (int slot = 0; slot < slots; slot++)
        {
            (double Sold, double Fitted, double Noise) a = Around(slot, 0), b = Around(slot, 1);
            double total = a.Fitted + b.Fitted;
            (deviation[slot], variance[slot]) = total > 0 ? ((a.Sold + b.Sold) / total - 1, (a.Noise + b.Noise) / (total * total)) : (0, double.PositiveInfinity);
            filled += total > 0 ? 1 : 0;
            if (Math.Min(a.Fitted, b.Fitted) > 0.1 * total)
            {
                // Noise grows with the true mean, which at a peak not yet fitted is well above the fitted one.
                double nominal = (a.Noise / (a.Fitted * a.Fitted) + b.Noise / (b.Fitted * b.Fitted)) * Math.Max(1, 1 + deviation[slot]);
                (disagreement, overlap) = (disagreement + Math.Pow(a.Sold / a.Fitted - b.Sold / b.Fitted, 2) / nominal, overlap + 1);
            }
        }

        // The noise is some multiple of the nominal one. Its prior, higher where drift adds to it, counts as four comparisons.
        double width = 1 + 1.5 * reach, inflation = Math.Max(1, (4 * PriorInflation * (reach > 0 ? 2 : 1) + disagreement / width) / (4 + overlap / width));
        double threshold = inflation * (1 + margin * Math.Sqrt(2 * width / filled));
        double signal = (Enumerable.Range(0, slots).Sum(slot => deviation[slot] * deviation[slot] / variance[slot]) - filled * threshold) / variance.Sum(each => 1 / each);
        if (!(signal > 0))
            return false;

        double trust = 1 - Unconfirmed * (1 - overlap / filled);
        for (int slot = 0; slot < slots; slot++)
            factors[slot] *= Math.Max(0.02, 1 + trust * deviation[slot] * signal / (signal + inflation * variance[slot]));

        return true;

        (double, double, double) Around(int slot, int half)
        {
            double sales = 0, mean = 0, noise = 0;
            for (int step = -reach; step <= reach; step++)
            {
                (int i, double weight) = (2 * ((slot + step + slots) % slots) + half, reach + 1 - Math.Abs(step));
                (sales, mean, noise) = (sales + weight * sold[i], mean + weight * scale * fitted[i], noise + weight * weight * scale * fitted[i]);
            }

            return (sales, mean, noise);
        }
    }
}
