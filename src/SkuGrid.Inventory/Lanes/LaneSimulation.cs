using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SkuGrid.Inventory.Demands;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace SkuGrid.Inventory.Lanes;

/// <summary>
/// Runs FP3 or PIL on sixteen independent streams of mixed Erlang demand. Like the general simulation, it scores a
/// period by the expected cost of its order's arrival period.
/// </summary>
internal sealed class LaneSimulation
{
    private readonly LostSalesSystem system;
    private readonly MixedErlangDemand demand;
    private readonly PhaseLanes lanes;
    private readonly int warmUp;
    private readonly Floats[] demands;

    /// <param name="system">One that suits the lane tuner.</param>
    /// <param name="steps">The periods to count in each stream.</param>
    /// <param name="seed">Picks the streams.</param>
    public LaneSimulation(LostSalesSystem system, int steps, int seed)
    {
        this.system = system;
        demand = (MixedErlangDemand)system.Demand;
        lanes = new PhaseLanes(demand, system.LeadTime);
        warmUp = 20 + 4 * system.LeadTime;
        demands = LaneDemands.Draw(demand, warmUp + steps, seed);
    }

    /// <summary>The projections that one run makes.</summary>
    public int Projections => demands.Length * PhaseLanes.Count;

    /// <summary>The policy's cost per period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(Policy policy)
    {
        float logShortage = 0;
        Floats level = Floats.Zero;
        if (policy is Fp3Policy fp3)
            logShortage = (float)Math.Log(1 - fp3.Target);
        else
            level = Vector512.Create(LevelInPhases((PilPolicy)policy));
        bool aimsAtNonStockout = logShortage < 0;

        lanes.Reset();
        Floats onHand = Vector512.Create(lanes.MeanPhases);
        double available = 0;
        double lost = 0;
        for (int t = 0; t < demands.Length; t++)
        {
            Floats expected = lanes.Project(onHand);
            Floats order = aimsAtNonStockout
                ? lanes.OrderFor(logShortage)
                : Vector512.MaxNative(level - expected, Floats.Zero);
            if (t >= warmUp)
            {
                available += Vector512.Sum(expected + order);
                lost += Vector512.Sum(lanes.LostSales(order));
            }

            Floats arrival = lanes.Place(order);
            onHand = Vector512.MaxNative(onHand - demands[t], Floats.Zero) + arrival;
        }

        double periods = (demands.Length - warmUp) * PhaseLanes.Count;
        double left = (available + lost) / periods - lanes.MeanPhases;
        return system.Cost(left, lost / periods, ordersPlaced: 0) / demand.Rate;
    }

    // Every order covers demand's shift, which then passes straight through (de Kok and Meijer, 5.1).
    private float LevelInPhases(PilPolicy policy) => (float)((policy.Level - demand.Shift) * demand.Rate);
}
