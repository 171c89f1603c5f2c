namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>The range of a chart's axis, and the distance between its labels.</summary>
internal readonly record struct Axis(double Min, double Max, double Step)
{
    private const int MostSteps = 5;

    // Keeps a bound that lies on a step, but for rounding, from moving out to the next.
    private const double Tolerance = 1e-9;

    private static readonly double[] RoundFactors = [1, 2, 5, 10];

    /// <summary>An axis that starts at the first period, in steps of whole periods.</summary>
    public static Axis OfPeriods(double first, double last)
    {
        if (first == last)
            return new Axis(first - 1, last + 1, Step: 1);

        double step = Math.Max(1, Math.Ceiling((last - first) / MostSteps));
        double steps = Math.Ceiling((last - first) / step);
        return new Axis(first, first + step * steps, step);
    }

    /// <summary>An axis around a range, in steps of 1, 2 or 5 times a power of ten.</summary>
    public static Axis Rounded(double low, double high)
    {
        double range = high - low;
        double powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(range / 4)));
        double step = RoundFactors.First(factor => factor * powerOfTen >= range / MostSteps) * powerOfTen;
        double min = Math.Floor(low / step + Tolerance) * step;
        double max = Math.Ceiling(high / step - Tolerance) * step;
        return new Axis(min, max, step);
    }
}
