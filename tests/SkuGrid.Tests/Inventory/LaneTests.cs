using System.Runtime.Intrinsics;
using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Lanes;

namespace SkuGrid.Tests.Inventory;

public class LaneTests
{
    // The random quantities form columns of one for each lane: first the arrivals, and in this column an order.
    private const int OrderColumn = 7;

    [Fact]
    public void Each_lane_projects_its_state_as_the_general_projection_does()
    {
        Gen<double> cv = Gen.Double[0.36, 1.4];
        Gen<int> leadTime = Gen.Int[1, 6];
        Gen<double[]> quantities = Gen.Double[0, 300].Array[(OrderColumn + 1) * PhaseLanes.Count];
        Gen<double> target = Gen.Double[0.5, 0.995];
        Gen.Select(cv, leadTime, quantities, target).ForAll(100, AssertLanesAgree);
    }

    [Theory]
    [InlineData(0.4, 0, 6, 99)]
    [InlineData(0.8, 0, 1, 1)]
    [InlineData(1.4, 0, 3, 19)]
    [LongRoundData(1.4, 0, 5, 1)]
    [InlineData(1.4, 0, 6, 1)]
    [LongRoundData(1.2, 0, 6, 1)]
    [InlineData(0.5, 50, 4, 9)]
    public void Lanes_cost_a_policy_as_the_general_simulation_does_and_tune_it_to_its_best(
        double cv,
        double shift,
        int leadTime,
        double penalty
    )
    {
        Demand demand = Demand.MixedErlang(100, 100 * cv, shift);
        var system = new LostSalesSystem(demand, leadTime, 1, Goal.LostSaleCost(penalty));
        Assert.True(LaneTuner.Suits(system));
        var unseen = new LaneSimulation(system, 20_000, seed: 7);

        var pil = (PilPolicy)Solver.Tune(system, PolicyFamily.Pil, Workspace.Cancellation);
        AssertBestAmongNeighbours(pil, change => new PilPolicy(pil.Level * (1 + change)));
        var fp3 = (Fp3Policy)Solver.Tune(system, PolicyFamily.Fp3, Workspace.Cancellation);
        AssertBestAmongNeighbours(fp3, change => new Fp3Policy(1 - (1 - fp3.Target) * (1 + change)));

        void AssertBestAmongNeighbours(Policy tuned, Func<double, Policy> neighbour)
        {
            Performance general = Solver.Evaluate(system, tuned, Workspace.Cancellation);
            double cost = unseen.Cost(tuned);
            Assert.Equal(general.Cost, cost, 3 * general.CostHalfWidth);

            double[] changes = [-0.2, -0.1, -0.05, -0.02, 0.02, 0.05, 0.1, 0.2];
            Assert.All(changes, change => Assert.True(cost < 1.001 * unseen.Cost(neighbour(change))));
        }
    }

    private static void AssertLanesAgree((double Cv, int LeadTime, double[] Quantities, double Target) sample)
    {
        (double cv, int leadTime, double[] quantities, double target) = sample;
        var demand = (MixedErlangDemand)Demand.MixedErlang(100, 100 * cv);
        double[][] columns = [.. quantities.Chunk(PhaseLanes.Count)];
        Vector512<float> InPhases(double[] column) =>
            Vector512.Create([.. column.Select(quantity => (float)(quantity * demand.Rate))]);

        var lanes = new PhaseLanes(demand, leadTime);
        for (int t = 0; t < leadTime; t++)
            lanes.Place(InPhases(columns[t]));
        Vector512<float> stock = lanes.Project(InPhases(columns[0]));
        Vector512<float> lost = lanes.LostSales(InPhases(columns[OrderColumn]));
        Vector512<float> order = lanes.OrderFor((float)Math.Log(1 - target));

        var projection = new Projection();
        for (int lane = 0; lane < PhaseLanes.Count; lane++)
        {
            double[] supply = [.. columns[..leadTime].Select(column => column[lane]), 0];
            projection.Project(supply, [.. Enumerable.Repeat<Demand>(demand, leadTime + 1)]);
            Assert.Equal(projection.ExpectedStock, stock[lane] / demand.Rate, 0.01);
            Assert.Equal(projection.ExpectedLostSales(columns[OrderColumn][lane]), lost[lane] / demand.Rate, 0.01);
            Assert.Equal(projection.OrderForNonStockout(target), order[lane] / demand.Rate, 0.1);
        }
    }
}
