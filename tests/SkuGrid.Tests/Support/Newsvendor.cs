using MathNet.Numerics.Distributions;

namespace SkuGrid.Tests;

/// <summary>The newsvendor with Poisson demand and a holding cost of 1, summed plainly over so many terms.</summary>
internal static class Newsvendor
{
    public static double Cost(double mean, int level, double penalty, int terms)
    {
        double CostWhen(int demand) => demand < level ? level - demand : penalty * (demand - level);
        return Enumerable.Range(0, terms).Sum(demand => Poisson.PMF(mean, demand) * CostWhen(demand));
    }

    public static double LeastCost(double mean, int levels, double penalty, int terms) =>
        Enumerable.Range(0, levels).Min(level => Cost(mean, level, penalty, terms));
}
