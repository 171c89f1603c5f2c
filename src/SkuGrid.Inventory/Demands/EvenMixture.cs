using MathNet.Numerics.Statistics;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>One of several demands, each as likely.</summary>
internal sealed class EvenMixture : Demand
{
    private readonly Demand[] parts;

    private EvenMixture(double mean, double variance, Demand[] parts)
        : base(mean, variance) => this.parts = parts;

    public static EvenMixture Of(Demand[] parts)
    {
        double mean = parts.Average(part => part.Mean);
        double varianceWithin = parts.Average(part => part.Variance);
        double varianceBetween = parts.Select(part => part.Mean).PopulationVariance();
        return new(mean, varianceWithin + varianceBetween, parts);
    }

    public override double Sample(Random random) => parts[random.Next(parts.Length)].Sample(random);

    internal override Overshoot Beyond(double stock)
    {
        Overshoot mixture = default;
        for (int i = 0; i < parts.Length; i++)
            mixture = Overshoot.Mix(1.0 / (i + 1), parts[i].Beyond(stock), mixture);
        return mixture;
    }
}
