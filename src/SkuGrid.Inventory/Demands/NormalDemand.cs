namespace SkuGrid.Inventory.Demands;

/// <summary>The normal of Bijvank and Vis. It remembers the moments asked for, which their formulas take.</summary>
internal sealed class NormalDemand(TableDemand table, double statedMean, double statedVariance)
    : TableDemand(table.Mean, table.Variance, table.Distribution)
{
    private const double LargestSd = 10_000;

    // The table reaches so many standard deviations to either side of the mean.
    private const double Reach = 8;

    public double StatedMean => statedMean;

    public static Demand Of(double mean, double variance)
    {
        double sd = Math.Sqrt(variance);
        if (sd > LargestSd)
        {
            throw new ArgumentOutOfRangeException(
                nameof(variance),
                sd,
                "Normal demand is tabulated, and its standard deviation is at most 10,000. Gamma demand has no limit."
            );
        }

        long first = (long)Math.Max(0, Math.Floor(mean - Reach * sd));
        double[] chances = Densities(mean, sd, first);
        if (first == 0)
            chances[0] = Math.Max(0, 1 - chances.Sum());

        // So narrow a normal lies mostly between two whole numbers.
        double total = chances.Sum();
        if (total < 0.5)
            return Whole(mean, 0);

        double[] scaled = [.. chances.Select(chance => chance / total)];
        return new NormalDemand(Of(scaled, first), mean, variance);
    }

    internal override Demand Over(double periods)
    {
        double mean = periods * statedMean;
        double variance = periods * statedVariance;
        return mean < NegligibleMean || variance > LargestSd * LargestSd ? base.Over(periods) : Of(mean, variance);
    }

    /// <summary>The density at each whole number from the first, but nothing at 0.</summary>
    private static double[] Densities(double mean, double sd, long first)
    {
        double[] densities = new double[(int)(mean + Reach * sd - first) + 2];
        for (int j = 0; j < densities.Length; j++)
        {
            long units = first + j;
            densities[j] = units == 0 ? 0 : MathNet.Numerics.Distributions.Normal.PDF(mean, sd, units);
        }

        return densities;
    }
}
