namespace SkuGrid.Planning.Time;

/// <summary>Rounds to whole units so that, over many periods, they follow the fractions on average.</summary>
internal static class EvenRounding
{
    // Multiples of the golden ratio spread most evenly over the fractions.
    private const double GoldenRatioFraction = 0.6180339887498949;

    /// <param name="units">What is to be rounded.</param>
    /// <param name="turn">The number of the period or review.</param>
    public static double Of(double units, int turn)
    {
        double carried = turn * GoldenRatioFraction % 1;
        return Math.Floor(units + carried);
    }
}
