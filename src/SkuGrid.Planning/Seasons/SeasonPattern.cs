namespace SkuGrid.Planning.Seasons;

/// <summary>
/// What sold in one slot of a cycle and what was fitted to it, with the nominal variance of the sales as <c>Noise</c>.
/// </summary>
internal readonly record struct SlotSums(double Sold, double Fitted, double Noise)
{
    public double Ratio => Sold / Fitted;

    public double RatioVariance => Noise / (Fitted * Fitted);
}

/// <summary>
/// How far sales deviate from the fit in each slot of a <see cref="SeasonTally"/>, and how much of that to believe.
/// </summary>
/// <param name="slots">The length of the cycle.</param>
/// <param name="reach">Over how many slots to each side the sums were smoothed.</param>
internal sealed class SeasonPattern(int slots, int reach)
{
    public const double LeastFactor = 0.02;

    // Until two halves can be compared, noise is taken as this multiple of the nominal one, and a pattern counts half.
    // The multiple is higher for a smoothed pattern, where drift adds to the noise. It counts as four comparisons.
    private const double SharpPriorInflation = 2;
    private const double BroadPriorInflation = 4;
    private const double PriorComparisons = 4;
    private const double UnconfirmedDiscount = 0.5;

    // Two halves are compared only where each holds more than this share of the slot.
    private const double LeastComparableShare = 0.1;

    // A pattern is believed as far as its halves correlate, and in full from this correlation on.
    private const double ConvincingCorrelation = 1.0 / 3;
    private const double PriorCorrelation = 0.5;

    private readonly double[] deviations = new double[slots];
    private readonly double[] variances = new double[slots];
    private double filledSlots;
    private double comparedSlots;

    // The squared gaps between the halves of the compared slots, each over its nominal variance.
    private double disagreement;

    // The products of the halves' deviations in those slots, and their mean squares, over the nominal variance.
    private double products;
    private double squares;

    /// <summary>Smoothing makes about this many neighbouring slots move as one.</summary>
    private double Width => 1 + 1.5 * reach;

    /// <summary>Takes one slot's sums, for the even and for the odd turns of the cycle.</summary>
    public void Measure(int slot, SlotSums even, SlotSums odd)
    {
        double fitted = even.Fitted + odd.Fitted;
        if (fitted > 0)
        {
            deviations[slot] = (even.Sold + odd.Sold) / fitted - 1;
            variances[slot] = (even.Noise + odd.Noise) / (fitted * fitted);
            filledSlots++;
        }
        else
        {
            variances[slot] = double.PositiveInfinity;
        }

        if (Math.Min(even.Fitted, odd.Fitted) > LeastComparableShare * fitted)
        {
            // Noise grows with the true mean, which at a peak not yet fitted is well above the fitted one.
            double nominalVariance = (even.RatioVariance + odd.RatioVariance) * Math.Max(1, 1 + deviations[slot]);
            disagreement += Math.Pow(even.Ratio - odd.Ratio, 2) / nominalVariance;
            comparedSlots++;

            double evenDeviation = even.Ratio - 1;
            double oddDeviation = odd.Ratio - 1;
            products += evenDeviation * oddDeviation / variances[slot];
            squares += (evenDeviation * evenDeviation + oddDeviation * oddDeviation) / (2 * variances[slot]);
        }
    }

    /// <summary>
    /// Multiplies the deviations into <paramref name="factors"/>, each shrunk by its noise, if together they exceed
    /// noise by <paramref name="margin"/> standard errors.
    /// </summary>
    public bool TryApplyTo(double[] factors, double margin)
    {
        double inflation = NoiseInflation();
        double signal = SignalVariance(inflation, margin);
        if (double.IsNaN(signal) || signal <= 0)
            return false;

        double unconfirmedShare = 1 - comparedSlots / filledSlots;
        double trust = (1 - UnconfirmedDiscount * unconfirmedShare) * Repeatability();
        for (int slot = 0; slot < slots; slot++)
        {
            double shrunk = trust * deviations[slot] * signal / (signal + inflation * variances[slot]);
            factors[slot] *= Math.Max(LeastFactor, 1 + shrunk);
        }

        return true;
    }

    // Last year's promotions stand out far beyond any noise, but they do not come again in the same weeks.
    private double Repeatability()
    {
        if (squares == 0)
            return 1;
        double comparisons = comparedSlots / Width;
        double sum = comparisons * Math.Max(0, products / squares) + PriorComparisons * PriorCorrelation;
        return Math.Min(1, sum / (comparisons + PriorComparisons) / ConvincingCorrelation);
    }

    /// <summary>The noise as a multiple of the nominal one, judged by how far the halves disagree.</summary>
    private double NoiseInflation()
    {
        double prior = reach > 0 ? BroadPriorInflation : SharpPriorInflation;
        double sum = PriorComparisons * prior + disagreement / Width;
        double comparisons = PriorComparisons + comparedSlots / Width;
        return Math.Max(1, sum / comparisons);
    }

    /// <summary>The variance of the true factors: what the deviations hold beyond noise and the margin.</summary>
    private double SignalVariance(double inflation, double margin)
    {
        double chiSquared = 0;
        double precision = 0;
        for (int slot = 0; slot < slots; slot++)
        {
            chiSquared += deviations[slot] * deviations[slot] / variances[slot];
            precision += 1 / variances[slot];
        }

        double standardError = Math.Sqrt(2 * Width / filledSlots);
        double thresholdPerSlot = inflation * (1 + margin * standardError);
        return (chiSquared - filledSlots * thresholdPerSlot) / precision;
    }
}
