using SkuGrid.Inventory;

namespace SkuGrid.Planning;

internal static class Censoring
{
    /// <summary>The mean and variance of demand, given its forecast and that it was at least what was sold.</summary>
    public static (double Mean, double Variance) AtLeast(double sold, double mean, double variance, bool divisible)
    {
        if (mean <= 0)
            return (sold, 0);
        double chance, first, second;
        if (divisible || sold > 40 || variance < mean)
        {
            double threshold = divisible ? sold : sold - 0.5;
            Overshoot beyond = Overshoot.OfGamma(mean, variance, threshold);
            (chance, first, second) = (beyond.Probability, beyond.Mean + threshold * beyond.Probability, beyond.SecondMoment + threshold * (2 * beyond.Mean + threshold * beyond.Probability));
        }
        else
        {
            // The negative binomial's moments, less the terms below the sales.
            double b = Math.Max(1e-9, 1 - mean / variance), a = mean * (1 - b), term = Math.Exp(a / b * Math.Log(1 - b));
            (chance, first, second) = (1, mean, variance + mean * mean);
            for (int k = 0; k < sold; k++)
                (chance, first, second, term) = (chance - term, first - k * term, second - k * k * term, term * (a + b * k) / (k + 1));
        }

        // Sales far beyond the forecast show that it was wrong, and then it cannot say how much more was wanted.
        return chance > 1e-6 ? (Math.Max(sold, first / chance), Math.Max(0, second / chance - Math.Pow(first / chance, 2))) : (sold, 0);
    }
}
