using SkuGrid.Inventory;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Planning.Supply;

/// <summary>Lead times as the chances of 0, 1, 2, … periods.</summary>
internal static class LeadTimeChances
{
    // The longest lead times that together have less than this chance count as the longest of the others.
    private const double IgnoredTail = 0.002;

    // A spread is sought that gives the whole periods the one that was asked for, since rounding adds to it.
    private const int Corrections = 8;

    /// <summary>A gamma with these moments, in whole periods.</summary>
    public static double[] Around(double mean, double sd)
    {
        double variance = sd * sd;
        double[] chances = Spread(mean, variance);
        for (int round = 0; round < Corrections && VarianceOf(chances, mean) > 0; round++)
        {
            variance *= sd * sd / VarianceOf(chances, mean);
            chances = Spread(mean, variance);
        }

        return chances;
    }

    /// <summary>A gamma whose every value is shared between the two whole periods beside it, which keeps its mean.</summary>
    public static double[] Spread(double mean, double variance)
    {
        const double Negligible = 1e-5;
        double Excess(int periods) => periods < 0 ? mean - periods : Overshoot.OfGamma(mean, variance, periods).Mean;

        List<double> chances = [];
        double below = Excess(-1);
        double at = Excess(0);
        while (below - at > Negligible && chances.Count < Projection.MaxLeadTime)
        {
            double above = Excess(chances.Count + 1);
            chances.Add(Math.Max(0, below - 2 * at + above));
            below = at;
            at = above;
        }

        chances.Add(Math.Max(0, 1 - chances.Sum()));
        return [.. chances];
    }

    /// <summary>The chances made to sum to 1, without a tail that would cost much work and change little.</summary>
    public static double[] Trimmed(double[] weights)
    {
        double total = weights.Sum();
        int longest = weights.Length - 1;
        double tail = 0;
        while (longest > 0 && tail + weights[longest] < IgnoredTail * total)
        {
            tail += weights[longest];
            longest--;
        }

        double[] chances = [.. weights.Take(longest + 1).Select(weight => weight / total)];
        chances[longest] += tail / total;
        return chances;
    }

    private static double VarianceOf(double[] chances, double mean) =>
        chances.Select((chance, periods) => chance * (periods - mean) * (periods - mean)).Sum();
}
