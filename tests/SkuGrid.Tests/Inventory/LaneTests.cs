using System.Runtime.Intrinsics;
using CsCheck;
using SkuGrid.Inventory;

namespace SkuGrid.Tests.Inventory;

public class LaneTests
{
    [Fact]
    public void Each_lane_projects_its_state_as_the_general_projection_does() =>
        Gen.Select(Gen.Double[0.36, 1.4], Gen.Int[1, 6], Gen.Double[0, 300].Array[8 * PhaseLanes.Count], Gen.Double[0.5, 0.995]).ForAll(100,
            sample =>
            {
                var (cv, leadTime, quantities, target) = sample;
                var demand = (MixedErlangDemand)Demand.MixedErlang(100, 100 * cv);
                Vector512<float> Column(int t) => Vector512.Create([.. quantities.Skip(t * PhaseLanes.Count).Take(PhaseLanes.Count).Select(each => (float)(each * demand.Rate))]);
                var lanes = new PhaseLanes(demand, leadTime);
                for (int t = 0; t < leadTime; t++)
                    lanes.Place(Column(t));
                Vector512<float> stock = lanes.Project(Column(0)), lost = lanes.LostSales(Column(7)), order = lanes.OrderFor((float)Math.Log(1 - target));

                var projection = new Projection();
                for (int lane = 0; lane < PhaseLanes.Count; lane++)
                {
                    projection.Project([.. Enumerable.Range(0, leadTime).Select(t => quantities[t * PhaseLanes.Count + lane]), 0], [.. Enumerable.Repeat<Demand>(demand, leadTime + 1)]);
                    Assert.Equal(projection.ExpectedStock, stock[lane] / demand.Rate, 0.01);
                    Assert.Equal(projection.ExpectedLostSales(quantities[7 * PhaseLanes.Count + lane]), lost[lane] / demand.Rate, 0.01);
                    Assert.Equal(projection.OrderForNonStockout(target), order[lane] / demand.Rate, 0.1);
                }
            });

    [Theory]
    [InlineData(0.4, 0, 6, 99)]
    [InlineData(0.8, 0, 1, 1)]
    [InlineData(1.4, 0, 3, 19)]
    [InlineData(1.4, 0, 5, 1)]
    [InlineData(1.4, 0, 6, 1)]
    [InlineData(1.2, 0, 6, 1)]
    [InlineData(0.5, 50, 4, 9)]
    public void Lanes_cost_a_policy_as_the_general_simulation_does_and_tune_it_to_its_best(double cv, double shift, int leadTime, double penalty)
    {
        var system = new LostSalesSystem(Demand.MixedErlang(100, 100 * cv, shift), leadTime, 1, Goal.LostSaleCost(penalty));
        Assert.True(LaneTuner.Suits(system));
        var unseen = new LaneSimulation(system, 20_000, seed: 7);
        (var pil, var fp3) = ((PilPolicy)Solver.Tune(system, PolicyFamily.Pil, Workspace.Cancellation), (Fp3Policy)Solver.Tune(system, PolicyFamily.Fp3, Workspace.Cancellation));
        foreach ((Policy tuned, Func<double, Policy> near) in new (Policy, Func<double, Policy>)[] { (pil, by => new PilPolicy(pil.Level * (1 + by))), (fp3, by => new Fp3Policy(1 - (1 - fp3.Target) * (1 + by))) })
        {
            Performance general = Solver.Evaluate(system, tuned, Workspace.Cancellation);
            double cost = unseen.Cost(tuned);
            Assert.Equal(general.Cost, cost, 3 * general.CostHalfWidth);
            Assert.All(new[] { -0.2, -0.1, -0.05, -0.02, 0.02, 0.05, 0.1, 0.2 }, by => Assert.True(cost < 1.001 * unseen.Cost(near(by))));
        }
    }
}
