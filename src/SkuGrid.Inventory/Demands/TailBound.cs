namespace SkuGrid.Inventory.Demands;

/// <summary>Chernoff's bound on the sum of several periods' demand, which takes one logarithm a period.</summary>
internal static class TailBound
{
    // Steadier demand is taken to have this much, which errs on the safe side.
    private const double LeastOverdispersion = 1e-6;

    // E[z^D] is infinite from some z on, and z goes only this share of the way there.
    private const double LongestReach = 0.85;

    /// <summary>A chance that is no less than that of the total exceeding the stock; 1 where it knows no better.</summary>
    public static double OfExceeding(double stock, ReadOnlySpan<Demand> periods, double totalMean, double totalVariance)
    {
        if (stock <= totalMean || totalMean <= 0)
            return 1;

        // P(D ≥ k) ≤ E[z^D] / z^k for any z above 1. This z is the best one if all periods are alike.
        double least = Math.Floor(stock) + 1;
        double overall = Overdispersion(totalMean, totalVariance);
        double z = least / (totalMean * (1 - overall) + overall * least);
        foreach (Demand period in periods)
        {
            if (period.Mean > 0)
                z = Math.Min(z, double.Lerp(1, 1 / Overdispersion(period.Mean, period.Variance), LongestReach));
        }

        double logBound = -least * Math.Log(z);
        foreach (Demand period in periods)
        {
            if (period.Mean == 0)
                continue;

            if (period is not CountDemand)
                return 1;

            double b = Overdispersion(period.Mean, period.Variance);
            logBound += period.Mean * (1 - b) / b * Math.Log((1 - b) / (1 - b * z));
        }

        return Math.Min(1, Math.Exp(logBound));
    }

    /// <summary>The negative binomial's chance of failure. Its tail is heavier than a Poisson's or a binomial's.</summary>
    private static double Overdispersion(double mean, double variance) =>
        Math.Max(LeastOverdispersion, 1 - mean / variance);
}
