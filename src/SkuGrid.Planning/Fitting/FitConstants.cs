namespace SkuGrid.Planning;

/// <summary>What the pool learns from forecast errors. The curves are given at the <see cref="Knots"/>, and are straight between them.</summary>
/// <param name="ErrorProducts">The mean products of the scaled errors of the level's speeds, a square matrix by rows.</param>
/// <param name="Corrections">By how much demand turns out to exceed a level, as a share of <see cref="Size"/>: quiet items revive, and busy spells end.</param>
/// <param name="Ageing">What to add to that share, by years since the first sale: young items grow, and old ones fade.</param>
/// <param name="Spreads">The variance of errors at a mean, as a multiple of <see cref="UsualVariance"/>.</param>
internal sealed record FitConstants(double[] ErrorProducts, double[] Corrections, double[] Ageing, double[] Spreads)
{
    /// <summary>Knot 0 is a mean of 0, and knot j one of 2^(j − 5).</summary>
    public const int Knots = 28;

    /// <summary>For a retailer without history. These products give the speeds weights of 0.1, 0.3, 0.3 and 0.3.</summary>
    public static FitConstants Default { get; } = new([1.3, 1, 1, 1, 1, 1.1, 1, 1, 1, 1, 1.1, 1, 1, 1, 1, 1.1], new double[Knots], new double[Knots], [.. Enumerable.Repeat(1.0, Knots)]);

    /// <summary>Customers who come at random and sometimes take two, and a quarter of the mean that nobody foresees.</summary>
    public static double UsualVariance(double mean) => 1.3 * mean + 0.06 * mean * mean;

    /// <summary>The knot below a mean, and how far the mean lies towards the next.</summary>
    public static (int Knot, double Share) Locate(double mean)
    {
        int knot = mean < 1.0 / 16 ? 0 : Math.Min(Math.ILogB(mean) + 5, Knots - 2);
        return (knot, Math.Min(1, knot == 0 ? 16 * mean : Math.ScaleB(mean, 5 - knot) - 1));
    }

    /// <summary>What a correction is a share of. The constant lets a level of zero be corrected too.</summary>
    public static double Size(double level) => level + 0.25;

    public double Corrected(double level, double? age) =>
        Math.Max(0.25 * level, level + Size(level) * (At(Corrections, level) + (age is { } years ? At(Ageing, years) : 0)));

    public double Variance(double mean) => UsualVariance(mean) * At(Spreads, mean);

    private static double At(double[] curve, double mean) => Locate(mean) is var (knot, share) ? (1 - share) * curve[knot] + share * curve[knot + 1] : 0;
}
