using MathNet.Numerics.RootFinding;

namespace SkuGrid.Inventory;

/// <summary>The distributions of a customer's order. All begin at one unit.</summary>
internal enum SizeKind
{
    Geometric,
    Logarithmic,
    ShiftedPoisson,
    NegativeBinomial,
    Empirical,
}

/// <summary>How many units one customer takes.</summary>
internal sealed class OrderSize
{
    /// <summary>The largest size that is tabulated.</summary>
    public const int Largest = 200_000;

    private OrderSize(double[] chances)
    {
        Chances = chances;
        Units = TableDemand.Of(chances);
    }

    /// <summary>P(size = i); the first entry is 0.</summary>
    public double[] Chances { get; }

    public Demand Units { get; }

    /// <summary>Sizes with these relative frequencies of 1, 2, … units.</summary>
    public static OrderSize Empirical(IReadOnlyList<double> frequencies)
    {
        double total = Require.Positive(frequencies.Sum(frequency => Require.NotNegative(frequency, nameof(frequencies))), nameof(frequencies));
        return new([0, .. frequencies.Select(frequency => frequency / total)]);
    }

    /// <param name="kind">Any but the empirical.</param>
    /// <param name="mean">Units, from 1.</param>
    /// <param name="sd">For the negative binomial, of which the size is one more; the others' follows from the mean.</param>
    public static OrderSize Of(SizeKind kind, double mean, double sd = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(mean, 1);
        if (mean < 1 + 1e-9)
            return Empirical([1]);
        if (kind == SizeKind.Logarithmic)
        {
            // The mean is (eᵘ − 1) / u for u = −ln(1 − θ).
            return Logarithmic(1 - Math.Exp(-Bisection.FindRoot(u => double.ExpM1(u) / u - mean, 1e-10, 50, 1e-10 * mean, 200)));
        }

        var extra = (WholeDemand)(kind switch
        {
            SizeKind.Geometric => Demand.Geometric(mean - 1),
            SizeKind.ShiftedPoisson => Demand.Poisson(mean - 1),
            _ => Demand.NegativeBinomial(mean - 1, sd),
        });
        return extra.Mean + extra.Width > Largest
            ? throw TooLargeException.Of(extra.Mean + extra.Width, Largest, "order sizes")
            : new([0, .. new double[extra.Distribution.First], .. extra.Distribution.Probabilities]);
    }

    /// <summary>P(size = i) is proportional to θⁱ / i.</summary>
    public static OrderSize Logarithmic(double theta)
    {
        double count = Math.Ceiling(-32 / Math.Log(Require.Probability(theta)));
        return count > Largest ? throw TooLargeException.Of(count, Largest, "order sizes") : Empirical([.. Enumerable.Range(1, (int)count).Select(i => Math.Pow(theta, i) / i)]);
    }

    /// <summary>The one-parameter sizes under which demand has this variance over its mean, which is E[size²] / E[size].</summary>
    public static OrderSize WithDispersion(SizeKind kind, double dispersion) => dispersion < 1 + 1e-6 ? Empirical([1]) : kind switch
    {
        SizeKind.Logarithmic => Logarithmic(1 - 1 / dispersion),
        SizeKind.ShiftedPoisson => Of(kind, (dispersion - 1 + Math.Sqrt((dispersion - 1) * (dispersion - 1) + 4)) / 2),
        _ => Of(SizeKind.Geometric, (dispersion + 1) / 2),
    };
}
