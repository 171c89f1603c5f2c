using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Random;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SkuGrid.Inventory;

/// <summary>Runs FP3 or PIL on sixteen independent streams of mixed Erlang demand, scoring periods as <see cref="Simulation"/> does.</summary>
internal sealed class LaneSimulation
{
    private readonly LostSalesSystem system;
    private readonly MixedErlangDemand demand;
    private readonly PhaseLanes lanes;
    private readonly Lanes[] demands;
    private readonly int warmUp;

    /// <param name="system">One that <see cref="LaneTuner.Suits"/>.</param>
    /// <param name="steps">The periods to count in each stream.</param>
    /// <param name="seed">Picks the streams.</param>
    public LaneSimulation(LostSalesSystem system, int steps, int seed)
    {
        (this.system, demand, warmUp) = (system, (MixedErlangDemand)system.Demand, 20 + 4 * system.LeadTime);
        (lanes, demands) = (new(demand, system.LeadTime), new Lanes[warmUp + steps]);
        Sample(new Xoshiro256StarStar(seed, threadSafe: false));
    }

    /// <summary>The projections that one run makes.</summary>
    public int Projections => demands.Length * PhaseLanes.Count;

    /// <summary>The policy's cost per period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(Policy policy)
    {
        // Every order covers demand's shift, which then passes straight through (de Kok and Meijer, 5.1).
        (Lanes level, float logShortage) = policy is Fp3Policy fp3 ? (Lanes.Zero, (float)Math.Log(1 - fp3.Target)) : (Vector512.Create((float)((((PilPolicy)policy).Level - demand.Shift) * demand.Rate)), 0);
        lanes.Reset();
        (Lanes onHand, double available, double lost) = (Vector512.Create(lanes.MeanPhases), 0, 0);
        for (int t = 0; t < demands.Length; t++)
        {
            Lanes expected = lanes.Project(onHand), order = logShortage < 0 ? lanes.OrderFor(logShortage) : Vector512.MaxNative(level - expected, Lanes.Zero);
            if (t >= warmUp)
                (available, lost) = (available + Vector512.Sum(expected + order), lost + Vector512.Sum(lanes.LostSales(order)));
            onHand = Vector512.MaxNative(onHand - demands[t], Lanes.Zero) + lanes.Place(order);
        }

        double count = (demands.Length - warmUp) * PhaseLanes.Count;
        return system.Cost((available + lost) / count - lanes.MeanPhases, lost / count, 0) / demand.Rate;
    }

    // An Erlang is minus the logarithm of a product of uniforms. Each lane has a xorshift generator of its own.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(Random random)
    {
        Span<uint> seeds = stackalloc uint[PhaseLanes.Count];
        random.NextBytes(MemoryMarshal.AsBytes(seeds));
        Vector512<uint> state = Vector512.Create<uint>(seeds) | Vector512<uint>.One;
        Lanes Uniform()
        {
            state ^= state << 13;
            state ^= state >>> 17;
            state ^= state << 5;
            return (Vector512.ConvertToSingle(((state * 2654435761u) >>> 9).AsInt32()) + Vector512.Create(0.5f)) * (1f / (1 << 23));
        }

        ProbabilityTable phases = demand.Phases;
        for (int t = 0; t < demands.Length; t++)
        {
            Lanes longer = Vector512.GreaterThan(Uniform(), Vector512.Create((float)phases.Probabilities[0])), product = Lanes.One;
            for (int phase = 1; phase <= demand.MostPhases; phase++)
            {
                product *= phase <= phases.First ? Uniform() : Vector512.ConditionalSelect(longer, Uniform(), Lanes.One);
                if (phase % 5 == 0 || phase == demand.MostPhases)
                    (demands[t], product) = (demands[t] - Vector512.Log(product), Lanes.One);
            }
        }
    }
}
