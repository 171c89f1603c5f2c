using MathNet.Numerics.RootFinding;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory;

/// <summary>
/// The distribution of the whole units that one customer takes, from 1. Instances are immutable and safe to share.
/// </summary>
public sealed class OrderSize
{
    // The largest size that is tabulated.
    private const int Largest = 200_000;

    private OrderSize(double[] chances, Demand units)
    {
        Chances = chances;
        Units = units;
    }

    /// <summary>The mean size, in units.</summary>
    public double Mean => Units.Mean;

    /// <summary>P(size = i); the first entry is 0.</summary>
    internal double[] Chances { get; }

    internal Demand Units { get; }

    /// <summary>E[size²].</summary>
    internal double SecondMoment => Units.Variance + Units.Mean * Units.Mean;

    /// <summary>Geometric sizes on 1, 2, ….</summary>
    /// <param name="mean">Units, from 1.</param>
    /// <exception cref="TooLargeException">Sizes would reach beyond 200,000 units.</exception>
    public static OrderSize Geometric(double mean) => Of(SizeKind.Geometric, Require.Finite(mean));

    /// <summary>One unit plus a Poisson number more. The μ of Kouki et al. is this mean less 1.</summary>
    /// <param name="mean">Units, from 1.</param>
    /// <exception cref="TooLargeException">Sizes would reach beyond 200,000 units.</exception>
    public static OrderSize ShiftedPoisson(double mean) => Of(SizeKind.ShiftedPoisson, Require.Finite(mean));

    /// <summary>One unit plus a negative binomial number more.</summary>
    /// <param name="mean">Units, from 1.</param>
    /// <param name="sd">The standard deviation in units, at least the square root of mean − 1.</param>
    /// <exception cref="TooLargeException">Sizes would reach beyond 200,000 units.</exception>
    public static OrderSize NegativeBinomial(double mean, double sd) =>
        Of(SizeKind.NegativeBinomial, Require.Finite(mean), Require.NotNegative(sd));

    /// <summary>P(size = i) is proportional to θⁱ / i. The mean is θ / ((θ − 1) ln(1 − θ)).</summary>
    /// <param name="theta">θ, between 0 and 1.</param>
    /// <exception cref="TooLargeException">Sizes would reach beyond 200,000 units.</exception>
    public static OrderSize Logarithmic(double theta)
    {
        // The table ends where θⁱ has fallen to e^−32.
        double count = Math.Ceiling(-32 / Math.Log(Require.Probability(theta)));
        RefuseBeyondLargest(count);
        return Empirical([.. Enumerable.Range(1, (int)count).Select(size => Math.Pow(theta, size) / size)]);
    }

    /// <summary>Sizes as they were counted.</summary>
    /// <param name="frequencies">
    /// How often 1, 2, … units are taken, on any scale. None is negative, and not all are 0.
    /// </param>
    public static OrderSize Empirical(IReadOnlyList<double> frequencies)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        double total = frequencies.Sum(frequency => Require.NotNegative(frequency, nameof(frequencies)));
        Require.Positive(total, nameof(frequencies));
        return WithChances([0, .. frequencies.Select(frequency => frequency / total)]);
    }

    /// <param name="kind">Any but the empirical.</param>
    /// <param name="mean">Units, from 1.</param>
    /// <param name="sd">For the negative binomial. That of the others follows from the mean.</param>
    internal static OrderSize Of(SizeKind kind, double mean, double sd = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(mean, 1);
        if (mean < 1 + 1e-9)
            return Empirical([1]);

        return kind switch
        {
            SizeKind.Logarithmic => Logarithmic(ThetaFor(mean)),
            SizeKind.Geometric => OneMoreThan(Demand.Geometric(mean - 1)),
            SizeKind.ShiftedPoisson => OneMoreThan(Demand.Poisson(mean - 1)),
            _ => OneMoreThan(Demand.NegativeBinomial(mean - 1, sd)),
        };
    }

    /// <summary>
    /// The one-parameter sizes under which demand has this variance over its mean, which is E[size²] / E[size].
    /// </summary>
    internal static OrderSize WithDispersion(SizeKind kind, double dispersion)
    {
        if (dispersion < 1 + 1e-6)
            return Empirical([1]);

        double excess = dispersion - 1;
        return kind switch
        {
            SizeKind.Logarithmic => Logarithmic(1 - 1 / dispersion),
            SizeKind.ShiftedPoisson => Of(kind, (excess + Math.Sqrt(excess * excess + 4)) / 2),
            _ => Of(SizeKind.Geometric, (dispersion + 1) / 2),
        };
    }

    // The mean is (eᵘ − 1) / u for u = −ln(1 − θ).
    private static double ThetaFor(double mean)
    {
        double root = Bisection.FindRoot(u => double.ExpM1(u) / u - mean, 1e-10, 50, 1e-10 * mean, 200);
        return 1 - Math.Exp(-root);
    }

    private static OrderSize OneMoreThan(Demand count)
    {
        var extra = (WholeDemand)count;
        RefuseBeyondLargest(extra.Mean + extra.Width);
        double[] belowTable = new double[1 + extra.Distribution.First];
        return WithChances([.. belowTable, .. extra.Distribution.Probabilities]);
    }

    private static OrderSize WithChances(double[] chances) => new(chances, TableDemand.Of(chances));

    private static void RefuseBeyondLargest(double size)
    {
        if (size > Largest)
            throw TooLargeException.Of(size, Largest, "order sizes");
    }
}
