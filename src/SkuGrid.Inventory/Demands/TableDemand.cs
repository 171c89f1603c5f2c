using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>Whole-number demand whose probabilities are given one by one.</summary>
internal class TableDemand(double mean, double variance, ProbabilityTable given) : WholeDemand(mean, variance)
{
    // A sum of periods whose table would be wider is fitted by its moments.
    private const double WidestSum = 20_000;

    public override double Width => given.Probabilities.Length;

    /// <summary>Demand with P(D = first + j) = probabilities[j].</summary>
    public static TableDemand Of(IReadOnlyList<double> probabilities, long first = 0)
    {
        ArgumentNullException.ThrowIfNull(probabilities);
        double total = probabilities.Sum(probability => Require.NotNegative(probability, nameof(probabilities)));
        if (Math.Abs(total - 1) > 1e-6)
            throw new ArgumentOutOfRangeException(nameof(probabilities), total, "The probabilities must sum to 1.");

        double[] scaled = [.. probabilities.Select(probability => probability / total)];
        double mean = scaled.Select((probability, j) => probability * j).Sum();
        double variance = scaled.Select((probability, j) => probability * (j - mean) * (j - mean)).Sum();
        return new(first + mean, variance, new ProbabilityTable(first, scaled));
    }

    /// <summary>This demand and an independent one together.</summary>
    public TableDemand Plus(TableDemand other)
    {
        double[] sum = ProbabilityTable.Convolve(given.Probabilities, other.Distribution.Probabilities);
        return Of(sum, given.First + other.Distribution.First);
    }

    internal override Demand Sum(int periods)
    {
        if (periods <= 1 || periods * Width > WidestSum)
            return base.Sum(periods);

        double[] sum = [1];
        for (int n = 0; n < periods; n++)
            sum = ProbabilityTable.Convolve(sum, given.Probabilities);
        return new TableDemand(periods * Mean, periods * Variance, new ProbabilityTable(periods * given.First, sum));
    }

    protected override ProbabilityTable Tabulate() => given;
}
