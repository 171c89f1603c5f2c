using MathNet.Numerics.Distributions;

namespace SkuGrid.Inventory;

internal sealed class GammaDemand(double mean, double variance) : Demand(mean, variance)
{
    public override double Sample(Random random) =>
        MathNet.Numerics.Distributions.Gamma.Sample(random, Mean * Mean / Variance, Mean / Variance);

    internal override Overshoot Beyond(double stock) => Overshoot.OfGamma(Mean, Variance, stock);
}

/// <summary>Two exponentials with gamma normalisation (de Kok and Meijer, A.4).</summary>
internal sealed class HyperexponentialDemand : Demand
{
    private readonly double fastRate, slowRate, fastWeight;

    public HyperexponentialDemand(double mean, double variance)
        : base(mean, variance)
    {
        double cv2 = variance / (mean * mean);
        fastRate = 2 / mean * (1 + Math.Sqrt((cv2 - 0.5) / (cv2 + 1)));
        slowRate = 4 / mean - fastRate;
        fastWeight = Math.Max(0, fastRate * (slowRate * mean - 1) / (slowRate - fastRate));
    }

    public override double Sample(Random random) => Exponential.Sample(random, random.NextDouble() < fastWeight ? fastRate : slowRate);

    internal override Overshoot Beyond(double stock) => stock <= 0
        ? Overshoot.OfGamma(Mean, Variance, stock)
        : Overshoot.Mix(fastWeight, OfExponential(fastRate, stock), OfExponential(slowRate, stock));

    private static Overshoot OfExponential(double rate, double stock)
    {
        double tail = Math.Exp(-rate * stock);
        return new(tail, tail / rate, 2 * tail / (rate * rate));
    }
}
