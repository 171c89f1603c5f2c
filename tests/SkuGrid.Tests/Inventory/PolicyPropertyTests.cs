using CsCheck;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;

namespace SkuGrid.Tests.Inventory;

/// <summary>What every policy must keep to, on small random systems that can be solved exactly.</summary>
public class PolicyPropertyTests
{
    private static readonly Gen<LostSalesSystem> Systems = Gen.Select(Gen.Double[0.3, 4], Gen.Double[0.6, 2.5], Gen.Int[0, 3], Gen.Int[1, 2], Seeded.OneOf(0.0, 0, 12), Gen.Double[0, 1], Seeded.OneOf(0, 0, 3))
        .Select((mean, spread, leadTime, review, orderCost, goal, pack) => new LostSalesSystem(Demand.Whole(mean, Math.Sqrt(mean * spread)), leadTime, 1, Goal.LostSaleCost(3 + 25 * goal))
        {
            ReviewPeriod = review,
            OrderCost = orderCost,
            Rules = new(pack, 0, 0),
        });

    public static TheoryData<string> Families => [.. PolicyFamily.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Orders_are_allowed_stock_is_conserved_and_nothing_beats_the_optimum(string name)
    {
        PolicyFamily family = PolicyFamily.Named(name);
        Systems.ForAll(family is TunedFamily ? 3 : 8, drawn =>
        {
            LostSalesSystem priced = family == PolicyFamily.ConstantOrder ? drawn with { Rules = default } : drawn;
            Policy policy = Solver.Tune(family.Needs == GoalKind.FillRate ? With(priced, Goal.FillRate(0.9)) : priced, family, Workspace.Cancellation);
            Performance exact = Solver.EvaluateExactly(priced, policy, Workspace.Cancellation), played = Play(priced, policy);
            Assert.InRange(exact.Cost, Solver.Evaluate(priced, Solver.Tune(priced, PolicyFamily.Optimal)).Cost * (1 - 2e-5), double.MaxValue);
            Assert.Equal(exact.Cost, played.Cost, 0.04 * exact.Cost);
            Assert.Equal(exact.FillRate, played.FillRate, 0.015);
            Assert.Equal(exact.NonStockout, played.NonStockout, 0.015);
            Assert.Equal(exact.OrderCv, played.OrderCv, 0.05);
        });
    }

    [Fact]
    public void Value_iteration_and_the_chain_agree_and_wider_bounds_gain_nothing() => Systems.ForAll(40, system =>
    {
        StateSpace space = OptimalFamily.Space(system), wider = new(space.Slots, space.MaxPosition + 6, space.MaxPosition + 6);
        double cost = Solver.Evaluate(system, Solver.Tune(system, PolicyFamily.Optimal)).Cost;
        Assert.Equal(cost, new ValueIteration(system, wider).Solve(system.LostSaleCost, Workspace.Cancellation).Cost, 3e-5 * cost);
    });

    [Fact]
    public void The_best_min_max_is_that_of_a_search_through_all() => Gen.Select(Systems, Gen.Bool).ForAll(12, drawn =>
    {
        LostSalesSystem system = With(drawn.Item1, drawn.Item2 ? drawn.Item1.Goal : Goal.FillRate(0.9)) with { Rules = default, OrderCost = 12 };
        var chain = new MarkovChain(system, double.PositiveInfinity);
        double least = (from level in Enumerable.Range(0, 34) from point in Enumerable.Range(-1, level + 1) select chain.Evaluate(new MinMaxPolicy(point, level), Workspace.Cancellation))
            .Where(system.IsMetBy).Min(run => run.Cost);
        Assert.Equal(least, Solver.Evaluate(system, Solver.Tune(system, PolicyFamily.MinMax)).Cost, 1e-6);
    });

    [Theory]
    [InlineData(1, 12, true)]
    [InlineData(99, 1, true)]
    [InlineData(0.5, 6, false)]
    [InlineData(19, 3, false)]
    public void Capped_base_stock_is_never_worse_than_its_two_extremes(double penalty, int leadTime, bool whole)
    {
        var system = new LostSalesSystem(whole ? Demand.Poisson(5) : Demand.ShiftedExponential(100, 80), leadTime, 1, Goal.LostSaleCost(penalty));
        double Cost(PolicyFamily family) => Solver.Evaluate(system, Solver.Tune(system, family)).Cost;
        Assert.InRange(Cost(PolicyFamily.CappedBaseStock), 0, Math.Min(Cost(PolicyFamily.BaseStock), Cost(PolicyFamily.ConstantOrder)) * (1 + 1e-7));
    }

    [Fact]
    public void The_backorder_cost_is_the_newsvendors_and_bounds_its_pil_policy()
    {
        var system = new LostSalesSystem(Demand.Poisson(5), 2, 1, Goal.LostSaleCost(9));
        double newsvendor = Enumerable.Range(0, 40).Min(level => Enumerable.Range(0, 90).Sum(k => Poisson.PMF(15, k) * (k < level ? level - k : 9 * (k - level))));
        Assert.Equal(newsvendor, Solver.BackorderBound(system).Value, 1e-9);
        Assert.InRange(Tables.LostSalesTables.Cost(system, PolicyFamily.Named("pil-backorder")), 6.09, newsvendor);
    }

    [Fact]
    public void Both_recursions_come_near_the_exact_projection_and_the_backward_one_nearer()
    {
        var system = new LostSalesSystem(Demand.MixedErlang(100, 75), 4, 1, Goal.LostSaleCost(9));
        double backward = 0, forward = 0;
        Gen.Double[30, 170].Array[5].ForAll(200, state =>
        {
            Projection exact = system.Project(state[..4]);
            backward += Math.Abs(exact.By(Recursion.Backward).NonStockout(state[4]) - exact.NonStockout(state[4])) / 200;
            forward += Math.Abs(exact.By(Recursion.Forward).NonStockout(state[4]) - exact.NonStockout(state[4])) / 200;
            Assert.Equal(exact.ExpectedStock, exact.By(Recursion.Forward).ExpectedStock, 8.0);
        });
        Assert.InRange(forward, backward, 0.02);
    }

    [Fact]
    public void The_mean_value_level_is_near_the_best_when_the_lead_time_is_not_a_multiple_of_the_review() => Gen.Select(Gen.Double[1, 4], Seeded.OneOf(1, 3, 5), Gen.Double[0.8, 0.98]).ForAll(20, drawn =>
    {
        var system = new LostSalesSystem(Demand.Poisson(drawn.Item1), drawn.Item2, 1, Goal.FillRate(drawn.Item3)) { ReviewPeriod = 2 };
        double best = ((BaseStockPolicy)Solver.Tune(system, PolicyFamily.BaseStock)).Level;
        Assert.InRange(new FillRateLevels(system).MeanValue(roundUp: true), best - 1, best + 2);
        Assert.InRange(best, new FillRateLevels(system).ZeroLeadTimeBound(), new FillRateLevels(system).BackorderBound());
    });

    [Theory]
    [InlineData("Complete", "ShiftedPoisson", 0, 0)]
    [InlineData("Complete", "Logarithmic", 7, 0)]
    [InlineData("Complete", "NegativeBinomial", 14, 0)]
    [InlineData("Partial", "Geometric", 7, 0)]
    [InlineData("Partial", "ShiftedPoisson", 3, 0.012)]
    public void Events_confirm_the_continuous_review_formulas_whatever_the_lead_times(string rejection, string size, double leadTimeSd, double approximation)
    {
        var system = new CompoundPoissonSystem(0.8, OrderSize.Of(Enum.Parse<SizeKind>(size), 4, 3), 7, 1, Goal.LostSaleCost(20), Enum.Parse<Rejection>(rejection));
        (int level, Performance formula) = system.Best(Workspace.Cancellation);
        Performance events = EventSimulation.Run(system, level, leadTimeSd, 1_000_000, Workspace.Cancellation);
        Assert.Equal(formula.Cost, events.Cost, 2 * events.CostHalfWidth + approximation * formula.Cost);
        Assert.Equal(formula.NonStockout, events.NonStockout, 0.004 + approximation);
    }

    [Fact]
    public void Large_rates_do_not_overflow_and_give_erlangs_loss_formula()
    {
        double blocked = 1;
        for (int servers = 1; servers <= 5050; servers++)
            blocked = 5000 * blocked / (servers + 5000 * blocked);
        Assert.Equal(1 - blocked, new CompoundPoissonSystem(500, OrderSize.Empirical([1]), 10, 1, Goal.LostSaleCost(9), Rejection.Complete).Evaluate(5050).FillRate, 1e-10);
    }

    [Fact]
    public void No_balancing_policy_beats_the_optimum_or_costs_twice_as_much() => Gen.Select(Gen.Double[0.01, 0.3], Gen.Double[0.05, 0.5], Gen.Double[2, 50]).ForAll(4, drawn =>
    {
        var model = new CustomerRetention(drawn.Item1, drawn.Item2, drawn.Item3, 20);
        double optimal = model.OptimalCosts()[0];
        Assert.All(BalancingPolicy.All, policy => Assert.InRange(model.Costs(policy)[0], optimal - 1e-9, policy.Name.Contains("surplus") || policy.Name is "dual-balancing" or "interval-constrained" ? 2 * optimal : 1e6));
    });

    private static LostSalesSystem With(LostSalesSystem system, Goal goal) =>
        new(system.Demand, system.LeadTime, 1, goal) { ReviewPeriod = system.ReviewPeriod, OrderCost = system.OrderCost, Rules = system.Rules };

    /// <summary>A shelf played unit by unit, sharing no code with the simulation or the chain.</summary>
    private static Performance Play(LostSalesSystem system, Policy policy)
    {
        const int Periods = 60_000;
        var random = new Random(5);
        double[] due = new double[Periods + system.LeadTime + 1];
        List<double> orders = [];
        double shelf = 0, cost = 0, demanded = 0, sold = 0, served = 0;
        for (int t = 0; t < Periods; t++)
        {
            if (t % system.ReviewPeriod == 0)
            {
                double order = system.Order(policy, system.Project([shelf + due[t], .. due[(t + 1)..(t + Math.Max(1, system.LeadTime))]]));
                Assert.True(double.IsInteger(order) && order >= 0 && order % Math.Max(1, system.Rules.PackSize) == 0);
                orders.Add(order);
                (due[t + system.LeadTime], cost) = (due[t + system.LeadTime] + order, cost + (order > 0 ? system.OrderCost : 0));
            }

            double demand = system.Demand.Sample(random), sale = Math.Min(demand, shelf += due[t]);
            shelf -= sale;
            (cost, demanded, sold, served) = (cost + shelf + system.LostSaleCost * (demand - sale), demanded + demand, sold + sale, served + (sale == demand ? 1 : 0));
        }

        Assert.Equal(orders.Sum(), sold + shelf + due[Periods..].Sum());
        double mean = orders.Average();
        return new(cost / Periods, 0, sold / demanded, served / Periods, 0, mean > 0 ? Math.Sqrt(orders.Average(order => (order - mean) * (order - mean))) / mean : 0);
    }
}
