using SkuGrid.Inventory;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Tests.Inventory;

public class SolverTests
{
    private static readonly PolicyFamily[] MainFamilies =
    [
        PolicyFamily.Fp3,
        PolicyFamily.Pil,
        PolicyFamily.BaseStock,
        PolicyFamily.CappedBaseStock,
        PolicyFamily.MinMax,
        PolicyFamily.Optimal,
    ];

    // Zipkin's test-bed: mean 5, h = 1. The optimal costs are those of van Jaarsveld and Arts, Table 1, recomputed to
    // four decimals.
    [Theory]
    [InlineData(false, 4, 1, 4.0407)]
    [InlineData(false, 19, 3, 8.3625)]
    [InlineData(true, 9, 2, 15.5029)]
    [InlineData(true, 39, 4, 29.3559)]
    public void Fp3_and_pil_are_near_the_optimum(bool geometric, double penalty, int leadTime, double optimal)
    {
        Demand demand = geometric ? Demand.Geometric(5) : Demand.Poisson(5);
        var system = new LostSalesSystem(demand, leadTime, 1, Goal.LostSaleCost(penalty));
        Assert.InRange(Tuned(system, PolicyFamily.Fp3).Cost / optimal, 0.998, 1.005);
        Assert.InRange(Tuned(system, PolicyFamily.Pil).Cost / optimal, 0.998, 1.016);
    }

    // Simulated costs from de Kok and Meijer, Tables 4 and 6.
    [Theory]
    [InlineData("poisson", 5, 0, 9, 8, 7.47, 7.51)]
    [InlineData("erlang", 100, 50, 19, 2, 179, 180)]
    [InlineData("erlang", 100, 150, 4, 1, 257, 257)]
    [InlineData("shifted", 100, 25, 99, 4, 172, 174)]
    [InlineData("hyper", 100, 125, 19, 1, 452, 454)]
    public void Costs_agree_with_the_published_ones(
        string kind,
        double mean,
        double sd,
        double penalty,
        int leadTime,
        double fp3,
        double pil
    )
    {
        Demand demand = kind switch
        {
            "poisson" => Demand.Poisson(mean),
            "erlang" => Demand.MixedErlang(mean, sd),
            "shifted" => Demand.ShiftedExponential(mean, sd),
            _ => Demand.Hyperexponential(mean, sd),
        };
        var system = new LostSalesSystem(demand, leadTime, 1, Goal.LostSaleCost(penalty));
        Assert.InRange(Tuned(system, PolicyFamily.Fp3).Cost / fp3, 0.98, 1.02);
        Assert.InRange(Tuned(system, PolicyFamily.Pil).Cost / pil, 0.98, 1.02);
    }

    // De Kok and Meijer's Table 6 gives 1296 here, which is 2% below what any policy can reach.
    [Fact]
    public void With_heavy_tails_fp3_is_near_an_independently_computed_optimum()
    {
        Demand demand = Demand.Hyperexponential(100, 200);
        double optimal = OptimalCostOnAGrid(demand);
        Assert.Equal(1323, optimal, 0.5);

        var system = new LostSalesSystem(demand, 1, 1, Goal.LostSaleCost(99));
        Assert.InRange(Tuned(system, PolicyFamily.Fp3).Cost / optimal, 0.999, 1.005);
    }

    [Fact]
    public void Without_a_lead_time_the_cost_is_the_newsvendors()
    {
        double newsvendor = Newsvendor.LeastCost(mean: 5, levels: 20, penalty: 9, terms: 60);
        var system = new LostSalesSystem(Demand.Poisson(5), 0, 1, Goal.LostSaleCost(9));
        Assert.All(MainFamilies, family => Assert.Equal(newsvendor, Tuned(system, family).Cost, 1e-6));
    }

    [Fact]
    public void Confidence_intervals_cover_the_exact_cost_about_95_times_in_100()
    {
        // With L = 1 and level 1, the shelf holds a unit unless one was sold in the period before.
        double sells = 1 - Math.Exp(-0.5);
        double stocked = 1 / (1 + sells);
        double exact = stocked * (1 - sells) + 4 * (0.5 - stocked * sells);
        var system = new LostSalesSystem(Demand.Poisson(0.5), 1, 1, Goal.LostSaleCost(4));
        bool Covers(int seed)
        {
            var simulation = new Simulation(system, 2_000, seed);
            Performance run = simulation.Run(new BaseStockPolicy(1), Scoring.Unbiased, Workspace.Cancellation);
            return Math.Abs(run.Cost - exact) <= run.CostHalfWidth;
        }

        Assert.InRange(Enumerable.Range(1, 200).Count(Covers), 182, 198);
    }

    [Fact]
    public void A_very_slow_mover_gets_its_first_unit()
    {
        var system = new LostSalesSystem(Demand.Poisson(0.003), 2, 1, Goal.LostSaleCost(1000));
        Assert.All(MainFamilies, family => Assert.Equal(1.01, Tuned(system, family).Cost, 0.02));
    }

    [Fact]
    public void A_fill_rate_target_is_met()
    {
        var system = new LostSalesSystem(Demand.MixedErlang(100, 80), 2, 1, Goal.FillRate(0.95));
        PolicyFamily[] families = [PolicyFamily.Fp3, PolicyFamily.Pil, PolicyFamily.BaseStock];
        Assert.All(families, family => Assert.Equal(0.95, Tuned(system, family).FillRate, 0.002));
    }

    [Fact]
    public void The_best_pil_level_is_found_where_it_is_small_beside_the_spread()
    {
        var system = new LostSalesSystem(Demand.Hyperexponential(100, 140), 6, 1, Goal.LostSaleCost(1));
        double CostAt(int level) => Solver.Evaluate(system, new PilPolicy(level), Workspace.Cancellation).Cost;
        int[] levels = [30, 35, 40];
        Assert.True(Tuned(system, PolicyFamily.Pil).Cost < 1.001 * levels.Min(CostAt));
    }

    private static Performance Tuned(LostSalesSystem system, PolicyFamily family)
    {
        Policy policy = Solver.Tune(system, family, Workspace.Cancellation);
        return Solver.Evaluate(system, policy, Workspace.Cancellation);
    }

    /// <summary>
    /// Value iteration in steps of 10 units, for a mean of 100, a lead time of 1, a holding cost of 1 and a lost-sale
    /// cost of 99.
    /// </summary>
    private static double OptimalCostOnAGrid(Demand demand)
    {
        const int Levels = 300;
        const int OrderSizes = 150;
        const double Step = 10;
        double Loss(int level) => demand.Beyond(level * Step).Mean;
        double Chance(int level) => (Loss(level - 1) - 2 * Loss(level) + Loss(level + 1)) / Step;
        double[] chances = [.. Enumerable.Range(0, Levels).Select(Chance)];

        double optimal = 0;
        double[] values = new double[Levels];
        for (int sweep = 0; sweep < 25; sweep++)
        {
            double[] next = new double[Levels];
            for (int stock = 0; stock < Levels; stock++)
                next[stock] = stock * Step - 100 + 100 * Loss(stock) + BestFuture(stock);
            optimal = next[0];
            values = [.. next.Select(value => value - next[0])];
        }

        return optimal;

        double BestFuture(int stock)
        {
            double best = double.MaxValue;
            for (int order = 0; order + stock < Levels && order < OrderSizes; order++)
            {
                double future = values[order];
                for (int sold = 0; sold < stock; sold++)
                    future += chances[sold] * (values[stock - sold + order] - values[order]);
                best = Math.Min(best, future);
            }

            return best;
        }
    }
}
