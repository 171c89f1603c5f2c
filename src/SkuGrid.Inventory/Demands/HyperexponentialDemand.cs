using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>A draw from the fast exponential with its weight, and otherwise from the slow one.</summary>
internal sealed class HyperexponentialDemand(
    double mean,
    double variance,
    double fastRate,
    double slowRate,
    double fastWeight
) : Demand(mean, variance)
{
    /// <summary>The fit with gamma normalisation (de Kok and Meijer, A.4).</summary>
    public static HyperexponentialDemand Fit(double mean, double variance)
    {
        double cvSquared = variance / (mean * mean);
        double fastRate = 2 / mean * (1 + Math.Sqrt((cvSquared - 0.5) / (cvSquared + 1)));
        double slowRate = 4 / mean - fastRate;
        double fastWeight = Math.Max(0, fastRate * (slowRate * mean - 1) / (slowRate - fastRate));
        return new(mean, variance, fastRate, slowRate, fastWeight);
    }

    public override double Sample(Random random)
    {
        double rate = random.NextDouble() < fastWeight ? fastRate : slowRate;
        return Exponential.Sample(random, rate);
    }

    internal override Overshoot Beyond(double stock) =>
        stock <= 0
            ? Overshoot.OfGamma(Mean, Variance, stock)
            : Overshoot.Mix(fastWeight, OfExponential(fastRate, stock), OfExponential(slowRate, stock));

    private static Overshoot OfExponential(double rate, double stock)
    {
        double tail = Math.Exp(-rate * stock);
        return new(tail, tail / rate, 2 * tail / (rate * rate));
    }
}
