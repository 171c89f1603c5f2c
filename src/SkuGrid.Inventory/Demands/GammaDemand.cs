using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>The gamma distribution with these moments.</summary>
internal sealed class GammaDemand(double mean, double variance) : Demand(mean, variance)
{
    /// <summary>Draws from the gamma with these moments.</summary>
    public static double Draw(Random random, double mean, double variance) =>
        MathNet.Numerics.Distributions.Gamma.Sample(random, shape: mean * mean / variance, rate: mean / variance);

    public override double Sample(Random random) => Draw(random, Mean, Variance);

    internal override Overshoot Beyond(double stock) => Overshoot.OfGamma(Mean, Variance, stock);
}
