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

/// <summary>A shift plus a mixture of Erlangs with one rate, as several periods of mixed Erlang demand are.</summary>
internal sealed class ErlangSumDemand(double mean, double variance, double shift, double rate, (double Phases, double Weight)[] parts) : Demand(mean, variance)
{
    public override double Sample(Random random)
    {
        double rest = random.NextDouble();
        return shift + MathNet.Numerics.Distributions.Gamma.Sample(random, parts.FirstOrDefault(part => (rest -= part.Weight) < 0, parts[^1]).Phases, rate);
    }

    internal override Overshoot Beyond(double stock)
    {
        (Overshoot sum, double total) = (default, 0);
        foreach ((double phases, double weight) in parts)
            sum = Overshoot.Mix(weight / (total += weight), Overshoot.OfGamma(phases / rate, phases / (rate * rate), stock - shift), sum);
        return sum;
    }
}

/// <summary>The lognormal with these moments. The second moment of its overshoot is left at 0, since no projection takes it.</summary>
internal sealed class LognormalDemand(double mean, double variance) : Demand(mean, variance)
{
    private readonly double sigma = Math.Sqrt(Math.Log(1 + variance / (mean * mean)));

    public override double Sample(Random random) => LogNormal.Sample(random, Math.Log(Mean) - sigma * sigma / 2, sigma);

    internal override Overshoot Beyond(double stock)
    {
        if (stock <= 0 || sigma == 0)
            return Overshoot.OfGamma(Mean, 0, stock);
        double z = Math.Log(stock / Mean) / sigma + sigma / 2, tail = Tail(z);
        return new(tail, Math.Max(0, Mean * Tail(z - sigma) - stock * tail), 0);

        static double Tail(double z) => 0.5 * MathNet.Numerics.SpecialFunctions.Erfc(z / Math.Sqrt(2));
    }
}

/// <summary>One of several demands, each as likely.</summary>
internal sealed class EvenMixture(Demand[] parts) : Demand(parts.Average(part => part.Mean), parts.Average(part => part.Variance) + MathNet.Numerics.Statistics.Statistics.PopulationVariance(parts.Select(part => part.Mean)))
{
    public override double Sample(Random random) => parts[random.Next(parts.Length)].Sample(random);

    internal override Overshoot Beyond(double stock)
    {
        Overshoot sum = default;
        for (int i = 0; i < parts.Length; i++)
            sum = Overshoot.Mix(1.0 / (i + 1), parts[i].Beyond(stock), sum);
        return sum;
    }
}
