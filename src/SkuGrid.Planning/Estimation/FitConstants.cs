using System.Runtime.CompilerServices;

namespace SkuGrid.Planning.Estimation;

/// <summary>
/// What the pool learns from forecast errors. The curves are given at the <see cref="Knots"/>, and are straight between
/// them.
/// </summary>
/// <param name="ErrorProducts">The mean products of the scaled errors of the level's speeds, a matrix by rows.</param>
/// <param name="Corrections">
/// By how much demand turns out to exceed a level, as a share of <see cref="Size"/>: quiet items revive, and busy
/// spells end.
/// </param>
/// <param name="Ageing">
/// What to add to that share, by years since the first sale: young items grow, and old ones fade.
/// </param>
/// <param name="Spreads">The variance of errors at a mean, as a multiple of <see cref="UsualVariance"/>.</param>
internal sealed record FitConstants(double[] ErrorProducts, double[] Corrections, double[] Ageing, double[] Spreads)
{
    /// <summary>Knot 0 is a mean of 0, and knot j one of 2^(j − 5).</summary>
    public const int Knots = 28;

    /// <summary>Until the pool knows better, a doubling is foreseen to within about a third.</summary>
    public const double UsualLiftDoubt = 0.12;

    private const int KnotOfOne = 5;
    private const double FirstKnotMean = 1.0 / 16;

    // The layout of a double.
    private const int FractionBits = 52;
    private const long FractionSteps = 1L << FractionBits;
    private const int ExponentOfOne = 1023;

    // Customers come at random and sometimes take two, and nobody foresees about a quarter of the mean: 0.06 ≈ 0.25².
    private const double UsualDispersion = 1.3;
    private const double UnforeseenShareSquared = 0.06;

    // Lets a level of zero be corrected too.
    private const double SizeOfNothing = 0.25;

    // No correction takes a level below this share of itself.
    private const double LeastCorrectedShare = 0.25;

    /// <summary>
    /// For a retailer without history. The products give the speeds weights of 0.1, 0.3, 0.3 and 0.3.
    /// </summary>
    public static FitConstants Default { get; } =
        new(
            ErrorProducts: [1.3, 1, 1, 1, 1, 1.1, 1, 1, 1, 1, 1.1, 1, 1, 1, 1, 1.1],
            Corrections: new double[Knots],
            Ageing: new double[Knots],
            Spreads: [.. Enumerable.Repeat(1.0, Knots)]
        );

    /// <summary>The variance of a lift over its square, for each unit of its size.</summary>
    public double[] LiftDoubts { get; init; } = [.. Enumerable.Repeat(UsualLiftDoubt, Knots)];

    public static double UsualVariance(double mean) => UsualDispersion * mean + UnforeseenShareSquared * mean * mean;

    public static double UsualVarianceOverMean(double mean) => UsualDispersion + UnforeseenShareSquared * mean;

    public static double MeanAt(int knot) => knot == 0 ? 0 : Math.ScaleB(1, knot - KnotOfOne);

    /// <summary>The knot below a mean, and how far the mean lies towards the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Knot, double Share) Locate(double mean)
    {
        if (mean < FirstKnotMean)
            return (0, mean / FirstKnotMean);

        // A double is stored as its power of two, and the fraction by which it exceeds that.
        long bits = BitConverter.DoubleToInt64Bits(mean);
        long knot = (bits >> FractionBits) - ExponentOfOne + KnotOfOne;
        double fraction = (bits & (FractionSteps - 1)) * (1.0 / FractionSteps);
        return knot is >= 0 and < Knots - 1 ? ((int)knot, fraction) : (Knots - 2, 1);
    }

    /// <summary>What a correction is a share of.</summary>
    public static double Size(double level) => level + SizeOfNothing;

    /// <param name="level">What the sales have shown.</param>
    /// <param name="age">Years since the first sale; null to leave ageing out.</param>
    public double Corrected(double level, double? age)
    {
        double forAge = age is { } years ? At(Ageing, years) : 0;
        double share = At(Corrections, level) + forAge;
        return Math.Max(LeastCorrectedShare * level, level + Size(level) * share);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Variance(double mean) => UsualVariance(mean) * At(Spreads, mean);

    /// <summary>What doubt about a lift of this size adds to the variance of demand with this mean.</summary>
    public double LiftVariance(double size, double mean) =>
        size == 0 ? 0 : size * Math.Max(0, At(LiftDoubts, size)) * mean * mean;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(double[] curve, double mean)
    {
        (int knot, double share) = Locate(mean);
        return (1 - share) * curve[knot] + share * curve[knot + 1];
    }
}
