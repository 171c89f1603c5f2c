using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>The sum of so many exponential phases, each with the same rate.</summary>
internal readonly record struct Erlang(double Phases, double Rate)
{
    public double Sample(Random random) => Gamma.Sample(random, Phases, Rate);

    public Overshoot Beyond(double threshold) => Overshoot.OfGamma(Phases / Rate, Phases / (Rate * Rate), threshold);
}
