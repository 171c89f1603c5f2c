using System.Buffers;
using System.Numerics.Tensors;

namespace SkuGrid.Inventory;

/// <summary>Demand in whole units. Its table is built on first use, so that large volumes never pay for one.</summary>
internal abstract class WholeDemand(double mean, double variance) : Demand(mean, variance)
{
    // Beyond this many entries a rounded gamma stands in for the table.
    private const double WidestTable = 2_000_000;

    private ProbabilityTable? table;

    public ProbabilityTable Distribution => table ??= Tabulate();

    /// <summary>Roughly how many entries the table has, known without building it.</summary>
    public abstract double Width { get; }

    public override double Sample(Random random) => Width <= WidestTable
        ? Distribution.InverseSurvival(1 - random.NextDouble())
        : Math.Round(MathNet.Numerics.Distributions.Gamma.Sample(random, Mean * Mean / Variance, Mean / Variance));

    /// <summary>The second moment is left at 0: the two-moment recursion takes whole demand through its gamma fit.</summary>
    internal override Overshoot Beyond(double stock)
    {
        if (Width > WidestTable)
            return Overshoot.OfGamma(Mean, Variance, stock);

        double whole = Math.Floor(stock), index = whole - Distribution.First;
        if (index < 0)
            return new(1, Mean - stock, 0);
        if (index >= Distribution.Probabilities.Length)
            return default;
        double survival = Distribution.Survival[(int)index];
        return new(survival, Distribution.Loss[(int)index] - (stock - whole) * survival, 0);
    }

    protected abstract ProbabilityTable Tabulate();
}

/// <summary>Binomial, Poisson or negative binomial demand, as the variance is below, at or above the mean.</summary>
internal sealed class CountDemand(double mean, double variance) : WholeDemand(mean, variance)
{
    private const double Negligible = 1e-14;

    public override double Width => Math.Min(Mean, 8 * Math.Sqrt(Variance)) + 8 * Math.Sqrt(Variance) + 32 * Math.Max(0, Variance / Mean - 1) + 12;

    protected override ProbabilityTable Tabulate()
    {
        // P(k + 1) / P(k) = (a + b·k) / (k + 1). Going outwards from the mode avoids underflow.
        double b = 1 - Mean / Variance, a = Mean * Mean / Variance;
        long first = (long)Math.Max(0, Math.Ceiling((a - 1) / (1 - b)));
        double term = 1;
        for (; first > 0 && term > Negligible; first--)
            term *= first / (a + b * (first - 1));

        double[] terms = ArrayPool<double>.Shared.Rent(2 * (int)Width);
        int count = 0;
        for (long k = first; count < terms.Length && (term > Negligible || (term > 0 && k <= Mean)); k++)
        {
            terms[count++] = term;
            term *= (a + b * k) / (k + 1);
        }

        double[] probabilities = terms[..count];
        ArrayPool<double>.Shared.Return(terms);
        TensorPrimitives.Divide(probabilities, TensorPrimitives.Sum<double>(probabilities), probabilities);
        return new(first, probabilities);
    }
}

internal sealed class TableDemand(double mean, double variance, ProbabilityTable given) : WholeDemand(mean, variance)
{
    public override double Width => given.Probabilities.Length;

    public static TableDemand Of(IReadOnlyList<double> probabilities, long first = 0)
    {
        ArgumentNullException.ThrowIfNull(probabilities);
        double total = probabilities.Sum(probability => Require.NotNegative(probability, nameof(probabilities)));
        if (Math.Abs(total - 1) > 1e-6)
            throw new ArgumentOutOfRangeException(nameof(probabilities), total, "The probabilities must sum to 1.");

        double[] scaled = [.. probabilities.Select(probability => probability / total)];
        double mean = scaled.Select((probability, j) => probability * j).Sum();
        double variance = scaled.Select((probability, j) => probability * (j - mean) * (j - mean)).Sum();
        return new(first + mean, variance, new(first, scaled));
    }

    protected override ProbabilityTable Tabulate() => given;
}
