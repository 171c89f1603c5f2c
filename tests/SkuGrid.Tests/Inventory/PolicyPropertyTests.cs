using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.Experiments;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.FillRates;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Tests.Inventory;

/// <summary>What every policy must keep to, on small random systems that can be solved exactly.</summary>
public class PolicyPropertyTests
{
    private static readonly Gen<LostSalesSystem> Systems = SmallSystems();

    public static TheoryData<string> Families => [.. PolicyFamily.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Orders_are_allowed_stock_is_conserved_and_nothing_beats_the_optimum(string name)
    {
        PolicyFamily family = PolicyFamily.Named(name);
        int allCases = family is TunedFamily ? 3 : 8;
        int firstCases = family is TunedFamily ? 2 : 4;
        Systems.ForAll(TestSettings.LongRounds ? allCases : firstCases, AssertSound);

        void AssertSound(LostSalesSystem drawn)
        {
            LostSalesSystem priced = family == PolicyFamily.ConstantOrder ? drawn with { Rules = default } : drawn;
            LostSalesSystem tunedOn = family.Needs == GoalKind.FillRate ? With(priced, Goal.FillRate(0.9)) : priced;
            Policy policy = Solver.Tune(tunedOn, family, Workspace.Cancellation);
            Performance exact = Solver.EvaluateExactly(priced, policy, Workspace.Cancellation);
            Performance played = Play(priced, policy);

            Assert.InRange(exact.Cost, TunedCost(priced, PolicyFamily.Optimal) * (1 - 2e-5), double.MaxValue);
            Assert.Equal(exact.Cost, played.Cost, 0.04 * exact.Cost);
            Assert.Equal(exact.FillRate, played.FillRate, 0.015);
            Assert.Equal(exact.NonStockout, played.NonStockout, 0.015);
            Assert.Equal(exact.OrderCv, played.OrderCv, 0.05);
        }
    }

    [Fact]
    public void Value_iteration_and_the_chain_agree_and_wider_bounds_gain_nothing()
    {
        Systems.ForAll(40, AssertSameCost);

        static void AssertSameCost(LostSalesSystem system)
        {
            StateSpace usual = OptimalFamily.Space(system);
            var wider = new StateSpace(usual.Slots, usual.MaxPosition + 6, usual.MaxPosition + 6);
            double byChain = TunedCost(system, PolicyFamily.Optimal);
            var iteration = new ValueIteration(system, wider);
            Assert.Equal(byChain, iteration.Solve(system.LostSaleCost, Workspace.Cancellation).Cost, 3e-5 * byChain);
        }
    }

    [Fact]
    public void The_best_min_max_is_that_of_a_search_through_all()
    {
        Gen.Select(Systems, Gen.Bool).ForAll(12, AssertBest);

        static void AssertBest((LostSalesSystem System, bool KeepsItsGoal) drawn)
        {
            Goal goal = drawn.KeepsItsGoal ? drawn.System.Goal : Goal.FillRate(0.9);
            LostSalesSystem system = With(drawn.System, goal) with { Rules = default, OrderCost = 12 };
            var chain = new MarkovChain(system, double.PositiveInfinity);
            IEnumerable<Performance> all =
                from level in Enumerable.Range(0, 34)
                from reorderPoint in Enumerable.Range(-1, level + 1)
                select chain.Evaluate(new MinMaxPolicy(reorderPoint, level), Workspace.Cancellation);
            double least = all.Where(system.IsMetBy).Min(run => run.Cost);
            Assert.Equal(least, TunedCost(system, PolicyFamily.MinMax), 1e-6);
        }
    }

    [Theory]
    [LongRoundData(1, 12, true)]
    [InlineData(99, 1, true)]
    [LongRoundData(0.5, 6, false)]
    [InlineData(19, 3, false)]
    public void Capped_base_stock_is_never_worse_than_its_two_extremes(double penalty, int leadTime, bool whole)
    {
        Demand demand = whole ? Demand.Poisson(5) : Demand.ShiftedExponential(100, 80);
        var system = new LostSalesSystem(demand, leadTime, 1, Goal.LostSaleCost(penalty));
        double capped = TunedCost(system, PolicyFamily.CappedBaseStock);
        double baseStock = TunedCost(system, PolicyFamily.BaseStock);
        double constantOrder = TunedCost(system, PolicyFamily.ConstantOrder);
        Assert.InRange(capped, 0, Math.Min(baseStock, constantOrder) * (1 + 1e-7));
    }

    [Fact]
    public void The_backorder_cost_is_the_newsvendors_and_bounds_its_pil_policy()
    {
        var system = new LostSalesSystem(Demand.Poisson(5), 2, 1, Goal.LostSaleCost(9));
        double newsvendor = Newsvendor.LeastCost(mean: 15, levels: 40, penalty: 9, terms: 90);
        Assert.Equal(newsvendor, Solver.BackorderBound(system).Value, 1e-9);
        Assert.InRange(Tables.LostSalesTables.Cost(system, PolicyFamily.Named("pil-backorder")), 6.09, newsvendor);
    }

    [Fact]
    public void Both_recursions_come_near_the_exact_projection_and_the_backward_one_nearer()
    {
        const int Cases = 200;
        var system = new LostSalesSystem(Demand.MixedErlang(100, 75), 4, 1, Goal.LostSaleCost(9));
        double backwardError = 0;
        double forwardError = 0;
        Gen.Double[30, 170].Array[5].ForAll(Cases, Compare);
        Assert.InRange(forwardError, backwardError, 0.02);

        void Compare(double[] stateAndOrder)
        {
            Projection exact = system.Project(stateAndOrder[..4]);
            double order = stateAndOrder[4];
            double ErrorOf(Recursion recursion) =>
                Math.Abs(exact.By(recursion).NonStockout(order) - exact.NonStockout(order));

            backwardError += ErrorOf(Recursion.Backward) / Cases;
            forwardError += ErrorOf(Recursion.Forward) / Cases;
            Assert.Equal(exact.ExpectedStock, exact.By(Recursion.Forward).ExpectedStock, 8.0);
        }
    }

    [Fact]
    public void The_mean_value_level_is_near_the_best_when_the_lead_time_is_not_a_multiple_of_the_review()
    {
        Gen.Select(Gen.Double[1, 4], Seeded.OneOf(1, 3, 5), Gen.Double[0.8, 0.98]).ForAll(20, AssertNearBest);

        static void AssertNearBest((double Mean, int LeadTime, double FillRate) drawn)
        {
            Demand demand = Demand.Poisson(drawn.Mean);
            var system = new LostSalesSystem(demand, drawn.LeadTime, 1, Goal.FillRate(drawn.FillRate))
            {
                ReviewPeriod = 2,
            };
            var best = (BaseStockPolicy)Solver.Tune(system, PolicyFamily.BaseStock);
            var levels = new FillRateLevels(system);
            Assert.InRange(levels.MeanValue(roundUp: true), best.Level - 1, best.Level + 2);
            Assert.InRange(best.Level, levels.ZeroLeadTimeBound(), levels.BackorderBound());
        }
    }

    [Theory]
    [InlineData("Complete", "ShiftedPoisson", 0, 0)]
    [InlineData("Complete", "Logarithmic", 7, 0)]
    [InlineData("Complete", "NegativeBinomial", 14, 0)]
    [InlineData("Partial", "Geometric", 7, 0)]
    [InlineData("Partial", "ShiftedPoisson", 3, 0.012)]
    public void Events_confirm_the_continuous_review_formulas_whatever_the_lead_times(
        string rejection,
        string size,
        double leadTimeSd,
        double approximation
    )
    {
        OrderSize sizes = OrderSize.Of(Enum.Parse<SizeKind>(size), 4, 3);
        var system = new CompoundPoissonSystem(
            0.8,
            sizes,
            7,
            1,
            Goal.LostSaleCost(20),
            Enum.Parse<Rejection>(rejection)
        );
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

        OrderSize oneUnit = OrderSize.Empirical([1]);
        var system = new CompoundPoissonSystem(500, oneUnit, 10, 1, Goal.LostSaleCost(9), Rejection.Complete);
        Assert.Equal(1 - blocked, system.Evaluate(5050).FillRate, 1e-10);
    }

    [Fact]
    public void No_balancing_policy_beats_the_optimum_or_costs_twice_as_much()
    {
        Gen.Select(Gen.Double[0.01, 0.3], Gen.Double[0.05, 0.5], Gen.Double[2, 50]).ForAll(4, AssertBounded);

        static bool HasGuarantee(string name) =>
            name.Contains("surplus") || name is "dual-balancing" or "interval-constrained";

        static void AssertBounded((double ArrivalRate, double Retention, double BackorderCost) drawn)
        {
            var model = new CustomerRetention(drawn.ArrivalRate, drawn.Retention, drawn.BackorderCost, 20);
            double optimal = model.OptimalCosts()[0];
            double Most(string policy) => HasGuarantee(policy) ? 2 * optimal : 1e6;
            Assert.All(BalancingPolicy.All, policy =>
                Assert.InRange(model.Costs(policy)[0], optimal - 1e-9, Most(policy.Name))
            );
        }
    }

    private static Gen<LostSalesSystem> SmallSystems()
    {
        Gen<double> means = Gen.Double[0.3, 4];
        Gen<double> spreads = Gen.Double[0.6, 2.5];
        Gen<int> leadTimes = Gen.Int[0, 3];
        Gen<int> reviews = Gen.Int[1, 2];
        Gen<double> orderCosts = Seeded.OneOf(0.0, 0, 12);
        Gen<double> goals = Gen.Double[0, 1];
        Gen<int> packs = Seeded.OneOf(0, 0, 3);
        return Gen.Select(means, spreads, leadTimes, reviews, orderCosts, goals, packs).Select(SystemOf);

        static LostSalesSystem SystemOf(
            double mean,
            double spread,
            int leadTime,
            int review,
            double orderCost,
            double goal,
            int pack
        )
        {
            Demand demand = Demand.Whole(mean, Math.Sqrt(mean * spread));
            return new(demand, leadTime, 1, Goal.LostSaleCost(3 + 25 * goal))
            {
                ReviewPeriod = review,
                OrderCost = orderCost,
                Rules = new(pack, 0, 0),
            };
        }
    }

    private static double TunedCost(LostSalesSystem system, PolicyFamily family) =>
        Solver.Evaluate(system, Solver.Tune(system, family)).Cost;

    private static LostSalesSystem With(LostSalesSystem system, Goal goal) =>
        new(system.Demand, system.LeadTime, 1, goal)
        {
            ReviewPeriod = system.ReviewPeriod,
            OrderCost = system.OrderCost,
            Rules = system.Rules,
        };

    /// <summary>A shelf played unit by unit, sharing no code with the simulation or the chain.</summary>
    private static Performance Play(LostSalesSystem system, Policy policy)
    {
        const int Periods = 60_000;
        var random = new Random(5);
        double[] due = new double[Periods + system.LeadTime + 1];
        List<double> orders = [];
        double shelf = 0;
        double cost = 0;
        double demanded = 0;
        double sold = 0;
        double periodsServed = 0;
        for (int t = 0; t < Periods; t++)
        {
            if (t % system.ReviewPeriod == 0)
            {
                double[] pipeline = due[(t + 1)..(t + Math.Max(1, system.LeadTime))];
                double order = system.Order(policy, system.Project([shelf + due[t], .. pipeline]));
                Assert.True(double.IsInteger(order) && order >= 0 && order % Math.Max(1, system.Rules.PackSize) == 0);
                orders.Add(order);
                due[t + system.LeadTime] += order;
                cost += order > 0 ? system.OrderCost : 0;
            }

            shelf += due[t];
            double demand = system.Demand.Sample(random);
            double sale = Math.Min(demand, shelf);
            shelf -= sale;
            cost = cost + shelf + system.LostSaleCost * (demand - sale);
            demanded += demand;
            sold += sale;
            periodsServed += sale == demand ? 1 : 0;
        }

        Assert.Equal(orders.Sum(), sold + shelf + due[Periods..].Sum());
        return new(cost / Periods, 0, sold / demanded, periodsServed / Periods, 0, CoefficientOfVariation(orders));
    }

    private static double CoefficientOfVariation(List<double> values)
    {
        double mean = values.Average();
        double variance = values.Average(value => (value - mean) * (value - mean));
        return mean > 0 ? Math.Sqrt(variance) / mean : 0;
    }
}
