namespace SkuGrid.Planning;

/// <summary>Daily sales against what was expected, on the dates that are special in many countries and fall the same each year.</summary>
internal sealed class HolidayTally
{
    /// <summary>18 December to 2 January, 13 and 14 February, 1 May, 31 October and 1 November.</summary>
    public const int Slots = 21;

    // How far even a large fleet's sales on one day stray by chance, as a variance.
    private const double DayNoise = 0.04;

    private readonly double[] sold = new double[Slots], expected = new double[Slots];
    private readonly uint[] years = new uint[Slots];

    public static int? Slot(DateOnly date) => (date.Month, date.Day) switch
    {
        (12, >= 18) => date.Day - 18,
        (1, <= 2) => 13 + date.Day,
        (2, 13 or 14) => 3 + date.Day,
        (5, 1) => 18,
        (10, 31) => 19,
        (11, 1) => 20,
        _ => null,
    };

    public void Add(int slot, int yearsAgo, double weightedSales, double weightedExpectation) =>
        (sold[slot], expected[slot], years[slot]) = (sold[slot] + weightedSales, expected[slot] + weightedExpectation, years[slot] | 1u << yearsAgo);

    public void Add(HolidayTally other)
    {
        for (int slot = 0; slot < Slots; slot++)
            (sold[slot], expected[slot], years[slot]) = (sold[slot] + other.sold[slot], expected[slot] + other.expected[slot], years[slot] | other.years[slot]);
    }

    /// <summary>The factors beyond those <paramref name="known"/>. Most dates are ordinary, so each keeps only what exceeds its noise.</summary>
    public float[]? Estimate(float[]? known, double margin)
    {
        float[] factors = new float[Slots];
        for (int slot = 0; slot < Slots; slot++)
        {
            double mean = expected[slot] * (known?[slot] ?? 1), deviation = mean > 0 ? sold[slot] / mean - 1 : 0, noise = (1 + margin) * (DayNoise + Math.Max(1, 1 + deviation) / mean);

            // What happened once counts half, since opening hours and weekdays change from year to year.
            double trust = 1 - Math.Pow(0.5, uint.PopCount(years[slot]));
            factors[slot] = deviation * deviation > noise ? (float)Math.Round(1 + trust * (deviation - noise / deviation), 3) : 1;
        }

        return factors.Any(factor => factor != 1) ? factors : null;
    }
}
