using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Planning.Estimation;

/// <summary>The mean and variance of a period's demand, as far as its sales show it.</summary>
internal readonly record struct DemandEstimate(double Mean, double Variance)
{
    public static DemandEstimate Exactly(double sold) => new(sold, Variance: 0);
}

/// <summary>How much was wanted in a period that sold out.</summary>
internal static class CensoredDemand
{
    // Up to these sales whole demand is summed term by term. Beyond them a gamma is close enough.
    private const double LargestSummed = 40;

    // Sales less likely than this show that the forecast was wrong, and then it cannot say how much more was wanted.
    private const double LeastChance = 1e-6;

    // Keeps the negative binomial defined where the variance equals the mean.
    private const double LeastFailureChance = 1e-9;

    /// <summary>Demand, given its forecast and that it was at least what was sold.</summary>
    public static DemandEstimate AtLeast(double sold, double mean, double variance, bool divisible)
    {
        if (mean <= 0)
            return DemandEstimate.Exactly(sold);

        Tail tail = TailFrom(sold, mean, variance, divisible);
        if (double.IsNaN(tail.Chance) || tail.Chance <= LeastChance)
            return DemandEstimate.Exactly(sold);

        double meanInTail = tail.FirstMoment / tail.Chance;
        double varianceInTail = tail.SecondMoment / tail.Chance - Math.Pow(meanInTail, 2);
        return new(Math.Max(sold, meanInTail), Math.Max(0, varianceInTail));
    }

    /// <summary>The chance that demand with a mean above 0 is at least some quantity.</summary>
    public static double ChanceOfAtLeast(double quantity, double mean, double variance, bool divisible) =>
        TailFrom(quantity, mean, variance, divisible).Chance;

    private static Tail TailFrom(double sold, double mean, double variance, bool divisible)
    {
        bool useGamma = divisible || sold > LargestSummed || variance < mean;
        double threshold = divisible ? sold : sold - 0.5;
        return useGamma ? GammaTail(threshold, mean, variance) : NegativeBinomialTail(sold, mean, variance);
    }

    private static Tail GammaTail(double threshold, double mean, double variance)
    {
        Overshoot beyond = Overshoot.OfGamma(mean, variance, threshold);
        double firstMoment = beyond.Mean + threshold * beyond.Probability;
        double secondMoment = beyond.SecondMoment + threshold * (2 * beyond.Mean + threshold * beyond.Probability);
        return new(beyond.Probability, firstMoment, secondMoment);
    }

    // The whole distribution's moments, less the terms below the sales. P(k + 1) = P(k) · (a + b k) / (k + 1).
    private static Tail NegativeBinomialTail(double sold, double mean, double variance)
    {
        double b = Math.Max(LeastFailureChance, 1 - mean / variance);
        double a = mean * (1 - b);
        double term = Math.Exp(a / b * Math.Log(1 - b));

        double chance = 1;
        double firstMoment = mean;
        double secondMoment = variance + mean * mean;
        for (int k = 0; k < sold; k++)
        {
            chance -= term;
            firstMoment -= k * term;
            secondMoment -= k * k * term;
            term = term * (a + b * k) / (k + 1);
        }

        return new(chance, firstMoment, secondMoment);
    }

    /// <summary>The parts of a distribution's total probability and moments that lie at or above some sales.</summary>
    private readonly record struct Tail(double Chance, double FirstMoment, double SecondMoment);
}
