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

internal class TableDemand(double mean, double variance, ProbabilityTable given) : WholeDemand(mean, variance)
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

    internal override Demand Sum(int periods)
    {
        if (periods <= 1 || periods * Width > 20_000)
            return base.Sum(periods);
        double[] sum = [1];
        for (int n = 0; n < periods; n++)
            sum = ProbabilityTable.Convolve(sum, given.Probabilities);
        return new TableDemand(periods * Mean, periods * Variance, new(periods * given.First, sum));
    }

    protected override ProbabilityTable Tabulate() => given;
}

/// <summary>The normal of Bijvank and Vis. It remembers the moments asked for, which their approximations take.</summary>
internal sealed class NormalDemand(TableDemand table, double statedMean, double statedVariance) : TableDemand(table.Mean, table.Variance, table.Distribution)
{
    public double StatedMean => statedMean;

    public static Demand Of(double mean, double variance)
    {
        double sd = Math.Sqrt(variance);
        if (sd > 10_000)
            throw new ArgumentOutOfRangeException(nameof(variance), sd, "Normal demand is tabulated, and its standard deviation is at most 10,000. Gamma demand has no limit.");
        long first = (long)Math.Max(0, Math.Floor(mean - 8 * sd));
        double[] chances = [.. Enumerable.Range(0, (int)(mean + 8 * sd - first) + 2).Select(j => first + j == 0 ? 0 : MathNet.Numerics.Distributions.Normal.PDF(mean, sd, first + j))];
        chances[0] += first == 0 ? Math.Max(0, 1 - chances.Sum()) : 0;
        double total = chances.Sum();
        return total < 0.5 ? Whole(mean, 0) : new NormalDemand(Of([.. chances.Select(chance => chance / total)], first), mean, variance);
    }

    internal override Demand Over(double periods) =>
        periods * statedMean < 1e-9 || periods * statedVariance > 1e8 ? base.Over(periods) : Of(periods * statedMean, periods * statedVariance);
}
