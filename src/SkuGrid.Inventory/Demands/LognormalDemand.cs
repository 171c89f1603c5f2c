using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>The lognormal with these moments.</summary>
internal sealed class LognormalDemand(double mean, double variance) : Demand(mean, variance)
{
    private readonly double sigma = Math.Sqrt(Math.Log(1 + variance / (mean * mean)));

    public override double Sample(Random random) => LogNormal.Sample(random, Math.Log(Mean) - sigma * sigma / 2, sigma);

    /// <summary>The second moment is left at 0, since no projection takes it.</summary>
    internal override Overshoot Beyond(double stock)
    {
        if (stock <= 0 || sigma == 0)
            return Overshoot.OfGamma(Mean, 0, stock);

        double z = Math.Log(stock / Mean) / sigma + sigma / 2;
        double tail = NormalTail(z);
        double excess = Mean * NormalTail(z - sigma) - stock * tail;
        return new(tail, Math.Max(0, excess), 0);
    }

    private static double NormalTail(double z) => 0.5 * SpecialFunctions.Erfc(z / Math.Sqrt(2));
}
