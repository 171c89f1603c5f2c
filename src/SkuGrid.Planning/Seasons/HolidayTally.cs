namespace SkuGrid.Planning.Seasons;

/// <summary>
/// Daily sales against what was expected, on the dates that are special in many countries and fall the same each year.
/// </summary>
internal sealed class HolidayTally
{
    /// <summary>18 December to 2 January, 13 and 14 February, 1 May, 31 October and 1 November.</summary>
    public const int Slots = 21;

    // How far even a large fleet's sales on one day stray by chance, as a variance.
    private const double DayNoise = 0.04;

    private readonly double[] sold = new double[Slots];
    private readonly double[] expected = new double[Slots];

    // For each slot, bit n is set if the date was seen n years ago.
    private readonly uint[] yearsSeen = new uint[Slots];

    /// <summary>The date's place among the holidays; null for an ordinary date.</summary>
    public static int? Slot(DateOnly date)
    {
        (_, int month, int day) = date;
        return (month, day) switch
        {
            (12, >= 18) => day - 18, // 0 to 13
            (1, 1) => 14,
            (1, 2) => 15,
            (2, 13) => 16,
            (2, 14) => 17,
            (5, 1) => 18,
            (10, 31) => 19,
            (11, 1) => 20,
            _ => null,
        };
    }

    public void Add(int slot, int yearsAgo, double weightedSales, double weightedExpectation)
    {
        sold[slot] += weightedSales;
        expected[slot] += weightedExpectation;
        yearsSeen[slot] |= 1u << yearsAgo;
    }

    public void Add(HolidayTally other)
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            sold[slot] += other.sold[slot];
            expected[slot] += other.expected[slot];
            yearsSeen[slot] |= other.yearsSeen[slot];
        }
    }

    /// <summary>The factors beyond those <paramref name="known"/>; null where all are 1.</summary>
    public float[]? Estimate(float[]? known, double margin)
    {
        float[] factors = new float[Slots];
        for (int slot = 0; slot < Slots; slot++)
            factors[slot] = Factor(slot, known?[slot] ?? 1, margin);

        return factors.Any(factor => factor != 1) ? factors : null;
    }

    // Most dates are ordinary, so each keeps only what exceeds its noise.
    private float Factor(int slot, double knownFactor, double margin)
    {
        double mean = expected[slot] * knownFactor;
        double deviation = mean > 0 ? sold[slot] / mean - 1 : 0;
        double samplingNoise = Math.Max(1, 1 + deviation) / mean;
        double noise = (1 + margin) * (DayNoise + samplingNoise);
        bool exceedsNoise = deviation * deviation > noise;
        if (!exceedsNoise)
            return 1;

        // What happened once counts half, since opening hours and weekdays change from year to year.
        double trust = 1 - Math.Pow(0.5, uint.PopCount(yearsSeen[slot]));
        double shrunk = deviation - noise / deviation;
        return (float)Math.Round(1 + trust * shrunk, 3);
    }
}
