using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>A shift plus a mixture of Erlangs with one rate, as several periods of mixed Erlang demand are.</summary>
internal sealed class ErlangSumDemand(double mean, double variance, double shift, ErlangSumDemand.Part[] parts)
    : Demand(mean, variance)
{
    public override double Sample(Random random) => shift + Pick(random.NextDouble()).Sample(random);

    internal override Overshoot Beyond(double stock)
    {
        Overshoot mixture = default;
        double weightSoFar = 0;
        foreach (Part part in parts)
        {
            weightSoFar += part.Weight;
            mixture = Overshoot.Mix(part.Weight / weightSoFar, part.Erlang.Beyond(stock - shift), mixture);
        }

        return mixture;
    }

    private Erlang Pick(double uniform)
    {
        foreach (Part part in parts)
        {
            uniform -= part.Weight;
            if (uniform < 0)
                return part.Erlang;
        }

        return parts[^1].Erlang;
    }

    internal readonly record struct Part(Erlang Erlang, double Weight);
}
