using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Random;
using SkuGrid.Inventory.Demands;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace SkuGrid.Inventory.Lanes;

/// <summary>Draws sixteen streams of mixed Erlang demand at once, in phases and net of its shift.</summary>
internal static class LaneDemands
{
    private const int UniformsPerLogarithm = 5;

    // An Erlang is minus the logarithm of a product of uniforms.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Floats[] Draw(MixedErlangDemand demand, int periods, int seed)
    {
        Vector512<uint> state = FirstState(seed);
        ProbabilityTable phases = demand.Phases;
        Floats fewWeight = Vector512.Create((float)phases.Probabilities[0]);
        var demands = new Floats[periods];
        for (int t = 0; t < periods; t++)
        {
            Floats hasManyPhases = Vector512.GreaterThan(NextUniform(ref state), fewWeight);
            Floats product = Floats.One;
            for (int phase = 1; phase <= demand.MostPhases; phase++)
            {
                Floats uniform = NextUniform(ref state);
                bool isInEveryLane = phase <= phases.First;
                product *= isInEveryLane ? uniform : Vector512.ConditionalSelect(hasManyPhases, uniform, Floats.One);
                if (phase % UniformsPerLogarithm == 0 || phase == demand.MostPhases)
                {
                    demands[t] -= Vector512.Log(product);
                    product = Floats.One;
                }
            }
        }

        return demands;
    }

    // Each lane has a xorshift generator of its own, whose state must not be 0.
    private static Vector512<uint> FirstState(int seed)
    {
        Span<uint> seeds = stackalloc uint[PhaseLanes.Count];
        new Xoshiro256StarStar(seed, threadSafe: false).NextBytes(MemoryMarshal.AsBytes(seeds));
        return Vector512.Create<uint>(seeds) | Vector512<uint>.One;
    }

    /// <summary>The middle of one of 2²³ equal parts of the unit interval, so never 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats NextUniform(ref Vector512<uint> state)
    {
        const uint Scrambler = 2654435761u;
        const int Bits = 23;
        state ^= state << 13;
        state ^= state >>> 17;
        state ^= state << 5;
        Vector512<int> part = ((state * Scrambler) >>> (32 - Bits)).AsInt32();
        return (Vector512.ConvertToSingle(part) + Vector512.Create(0.5f)) * (1f / (1 << Bits));
    }
}
