using SkuGrid.Inventory;

namespace SkuGrid.Tests.Inventory;

/// <summary>Continuous review, backorders and the ordering rules, through only what the package makes public.</summary>
public class PublicSurfaceTests
{
    private static readonly Goal Penalty = Goal.LostSaleCost(9);
    private static readonly OrderSize OneUnit = OrderSize.Empirical([1]);

    // 0, 1 or 2 units, as two coins give.
    private static readonly Demand TwoCoins = Demand.Table([0.25, 0.5, 0.25]);
    private static readonly Demand AlwaysTen = Demand.Whole(10, 0);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static TheoryData<string> BalancingPolicies => [.. BalancingPolicy.All.Select(policy => policy.Name)];

    // Kouki et al., Table 2.
    [Theory]
    [InlineData(0.8, 14)]
    [InlineData(0.9, 22)]
    [InlineData(0.99, 106)]
    public void Under_complete_rejection_the_best_level_is_the_published_one(double theta, double published)
    {
        OrderSize size = OrderSize.Logarithmic(theta);
        var system = new CompoundPoissonSystem(0.5, size, 7, 1, Goal.LostSaleCost(20), Rejection.Complete);

        Assert.Equal(published, system.BestLevel(Cancellation));
    }

    // Kouki et al., Tables 3 and 4, whose μ is the mean less 1. Their costs are simulated, and the formula lies within
    // 1.2% of them.
    [Theory]
    [InlineData(2, 12, 8.92)]
    [InlineData(4, 21, 14.61)]
    [InlineData(7, 33, 22.98)]
    public void Under_partial_rejection_level_and_cost_are_the_published_ones(double mu, double level, double cost)
    {
        var system = new CompoundPoissonSystem(0.5, OrderSize.ShiftedPoisson(mu + 1), 7, 1, Goal.LostSaleCost(10));

        Assert.Equal(level, system.BestLevel(Cancellation));
        Assert.Equal(cost, system.Evaluate(level).Cost, 0.012 * cost);
    }

    // With one customer in a lead time, levels 1, 2 and 3 lose 1/2, 1/5 and 1/16 of them.
    [Fact]
    public void Customers_who_take_one_unit_are_lost_by_erlangs_formula()
    {
        var system = new CompoundPoissonSystem(0.5, OneUnit, 2, 1, Penalty);
        Performance run = system.Evaluate(2);

        Assert.True(run.IsExact);
        Assert.Equal(0.8, run.FillRate, 1e-12);
        Assert.Equal(2 - 0.8, run.AverageStock, 1e-12);
        Assert.Equal(1.2 + 9 * 0.5 * 0.2, run.Cost, 1e-12);
        Assert.Equal(3, new CompoundPoissonSystem(0.5, OneUnit, 2, 1, Goal.FillRate(0.9)).BestLevel(Cancellation));
    }

    // Without a lead time, one unit serves 3 of 4 customers in full, but only 1 of every 1.5 units.
    [Fact]
    public void A_fill_rate_counts_units_and_a_non_stockout_target_customers()
    {
        OrderSize size = OrderSize.Empirical([3, 0, 1]);

        Assert.Equal(1, new CompoundPoissonSystem(1, size, 0, 1, Goal.NonStockout(0.7)).BestLevel(Cancellation));
        Assert.Equal(2, new CompoundPoissonSystem(1, size, 0, 1, Goal.FillRate(0.7)).BestLevel(Cancellation));
    }

    [Fact]
    public void Sizes_have_the_mean_that_was_asked_for()
    {
        Assert.Equal(4, OrderSize.Geometric(4).Mean, 1e-9);
        Assert.Equal(4, OrderSize.ShiftedPoisson(4).Mean, 1e-9);
        Assert.Equal(4, OrderSize.NegativeBinomial(4, 3).Mean, 1e-9);
        Assert.Equal(1 / Math.Log(2), OrderSize.Logarithmic(0.5).Mean, 1e-9);
        Assert.Equal(1, OrderSize.Geometric(1).Mean);
    }

    [Fact]
    public void Continuous_review_refuses_bad_arguments()
    {
        Refused("rate", () => new CompoundPoissonSystem(0, OneUnit, 1, 1, Penalty));
        Refused("size", () => new CompoundPoissonSystem(1, null, 1, 1, Penalty));
        Refused("leadTime", () => new CompoundPoissonSystem(1, OneUnit, -1, 1, Penalty));
        Refused("holdingCost", () => new CompoundPoissonSystem(1, OneUnit, 1, double.NaN, Penalty));
        Refused("goal", () => new CompoundPoissonSystem(1, OneUnit, 1, 1, null));
        Refused("goal", () => new CompoundPoissonSystem(1, OneUnit, 1, 1, new Goal(GoalKind.BackorderCost, 9)));
        Refused("rejection", () => new CompoundPoissonSystem(1, OneUnit, 1, 1, Penalty, (Rejection)2));

        var system = new CompoundPoissonSystem(1, OneUnit, 1, 1, Penalty);
        Refused("level", () => system.Evaluate(-1));
        Refused("level", () => system.Evaluate(1.5));
        Refused("level", () => system.Evaluate(double.NaN));
        Assert.Throws<TooLargeException>(() => system.Evaluate(1e9));
    }

    [Fact]
    public void Sizes_refuse_bad_arguments()
    {
        Refused("mean", () => OrderSize.Geometric(0.5));
        Refused("mean", () => OrderSize.ShiftedPoisson(double.PositiveInfinity));
        Refused("sd", () => OrderSize.NegativeBinomial(5, 1));
        Refused("theta", () => OrderSize.Logarithmic(1));
        Refused("frequencies", () => OrderSize.Empirical(null));
        Refused("frequencies", () => OrderSize.Empirical([]));
        Refused("frequencies", () => OrderSize.Empirical([2, -1]));
        Assert.Throws<TooLargeException>(() => OrderSize.Geometric(1e6));
    }

    // Two periods demand 0 to 4 units in 1, 4, 6, 4 and 1 of 16 cases. Level 3 leaves 17/16 and lacks 1/16.
    [Fact]
    public void The_best_backorder_level_and_its_cost_are_the_newsvendors()
    {
        var system = new BackorderSystem(TwoCoins, leadTime: 1, holdingCost: 1, backorderCost: 9);
        Performance run = system.Evaluate(BalancingPolicy.Myopic, Cancellation);

        Assert.Equal(3, system.BestLevel);
        Assert.True(run.IsExact);
        Assert.Equal((17 + 9) / 16.0, run.Cost, 1e-9);
        Assert.Equal(17 / 16.0, run.AverageStock, 1e-9);
        Assert.Equal(15 / 16.0, run.NonStockout, 1e-9);
        Assert.Equal(5, system.Order(BalancingPolicy.Myopic, position: -2));
    }

    [Theory]
    [MemberData(nameof(BalancingPolicies))]
    public void With_steady_demand_no_balancing_policy_beats_the_myopic_one(string name)
    {
        var system = new BackorderSystem(Demand.Poisson(5), 2, 1, 9);
        double myopic = system.Evaluate(BalancingPolicy.Myopic, Cancellation).Cost;

        Assert.InRange(system.Evaluate(BalancingPolicy.Named(name), Cancellation).Cost, myopic - 1e-9, 2 * myopic);
    }

    [Fact]
    public void A_backorder_forecast_takes_the_place_of_steady_demand()
    {
        var system = new BackorderSystem(AlwaysTen, 1, 1, 9);
        Demand[] promotion = [AlwaysTen, Demand.Whole(30, 0), AlwaysTen];

        Assert.Equal(20 - 4, system.Order(BalancingPolicy.Myopic, position: 4));
        Assert.Equal(40 - 4, system.Order(BalancingPolicy.Myopic, position: 4, promotion));
    }

    // A second unit sells with the chance 1/4, which saves 9/4. Otherwise it is held, for one period or for eleven.
    [Fact]
    public void Where_the_forecast_ends_the_minimizing_policy_buys_less_than_the_myopic_one()
    {
        var system = new BackorderSystem(TwoCoins, 0, 1, 9);
        Demand[] lastDay = [TwoCoins, .. Enumerable.Repeat(Demand.None, 10)];

        Assert.Equal(2, system.Order(BalancingPolicy.Myopic, 0, lastDay));
        Assert.Equal(1, system.Order(BalancingPolicy.Minimizing, 0, lastDay));
    }

    [Fact]
    public void A_copy_of_a_backorder_system_follows_its_own_settings()
    {
        var daily = new BackorderSystem(AlwaysTen, 1, 1, 9);
        Assert.Equal(20, daily.BestLevel);

        Assert.Equal(40, (daily with { ReviewPeriod = 3 }).BestLevel);
        Assert.Equal(24, (daily with { Rules = new() { PackSize = 12 } }).Order(BalancingPolicy.Myopic, 0));
        Assert.Equal(new BackorderSystem(AlwaysTen, 1, 1, 9), daily);
        Assert.NotEqual(daily with { OrderCost = 1 }, daily);
    }

    [Fact]
    public void A_backorder_system_gives_the_same_orders_to_many_threads()
    {
        static BackorderSystem Create() => new(Demand.Gamma(5, 4), 2, 1, 9) { OrderCost = 20 };
        BalancingPolicy policy = BalancingPolicy.SurplusBalancing;
        IEnumerable<int> positions = Enumerable.Range(-20, 60);
        BackorderSystem shared = Create();

        double[] together = [.. positions.AsParallel().AsOrdered().Select(position => shared.Order(policy, position))];

        Assert.Equal(positions.Select(position => Create().Order(policy, position)), together);
    }

    [Fact]
    public void Balancing_policies_are_found_by_name_and_some_take_a_parameter()
    {
        Assert.Equal(BalancingPolicy.SurplusBalancing, BalancingPolicy.Named("Surplus-Balancing"));
        Assert.Null(BalancingPolicy.Named("fp3"));
        Assert.Equal(3, BalancingPolicy.Named("minimizing-k").WithParameter(3).Parameter);
        Refused("parameter", () => BalancingPolicy.Myopic.WithParameter(2));
        Refused("parameter", () => BalancingPolicy.Named("minimizing-k").WithParameter(0.5));
        Refused("parameter", () => BalancingPolicy.Named("balancing-beta").WithParameter(0));
    }

    [Fact]
    public void Backorders_refuse_bad_arguments()
    {
        Refused("demand", () => new BackorderSystem(null, 1, 1, 9));
        Refused("demand", () => new BackorderSystem(Demand.None, 1, 1, 9));
        Refused("leadTime", () => new BackorderSystem(TwoCoins, 366, 1, 9));
        Refused("holdingCost", () => new BackorderSystem(TwoCoins, 1, 0, 9));
        Refused("backorderCost", () => new BackorderSystem(TwoCoins, 1, 1, -9));

        var system = new BackorderSystem(TwoCoins, 1, 1, 9);
        BalancingPolicy policy = BalancingPolicy.Myopic;
        Refused("ReviewPeriod", () => system with { ReviewPeriod = 0 });
        Refused("OrderCost", () => system with { OrderCost = -1 });
        Refused("Rules", () => system with { Rules = new() { PackSize = 2.5 } });
        Refused("policy", () => system.Evaluate(null, Cancellation));
        Refused("policy", () => system.Order(null, 0));
        Refused("position", () => system.Order(policy, double.NaN));
        Refused("forecast", () => system.Order(policy, 0, null));
        Refused("forecast", () => system.Order(policy, 0, [TwoCoins]));
        Refused("forecast", () => system.Order(policy, 0, [TwoCoins, null]));
        Refused("forecast", () => system.Order(policy, 0, [TwoCoins, Demand.Gamma(1, 1)]));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1, 0, 12)]
    [InlineData(14, 0, 12)]
    [InlineData(15, 0, 18)]
    [InlineData(50, 0, 36)]
    [InlineData(30, 20, 18)]
    [InlineData(30, 29, 0)]
    public void A_need_is_rounded_to_the_nearest_allowed_order_that_fits(double need, double stock, double order)
    {
        var rules = new OrderRules
        {
            PackSize = 6,
            MinOrder = 10,
            MaxStock = 40,
        };

        Assert.Equal(order, rules.Round(need, stock));
    }

    // For a demand of 11, a second pack leaves 9 units, and one pack loses a sale.
    [Theory]
    [InlineData(4, 10)]
    [InlineData(20, 20)]
    public void A_lost_sales_order_is_rounded_to_the_cheaper_side(double lostSaleCost, double order)
    {
        var system = new LostSalesSystem(Demand.Whole(11, 0), 0, 1, Goal.LostSaleCost(lostSaleCost))
        {
            Rules = new() { PackSize = 10 },
        };

        Assert.Equal(order, system.Order(new BaseStockPolicy(11), system.Project([0])));
    }

    // A pack of 20 lasts two periods, which end with 10 units and with none.
    [Fact]
    public void Tuning_and_evaluation_keep_to_the_rules()
    {
        var free = new LostSalesSystem(AlwaysTen, 0, 1, Penalty);
        LostSalesSystem inPacks = free with { Rules = new() { PackSize = 20 } };
        LostSalesSystem smallShelf = free with { Rules = new() { MaxStock = 8 } };
        Policy best = Solver.Tune(inPacks, PolicyFamily.Optimal, Cancellation);

        Assert.Equal(5, Solver.Evaluate(inPacks, best, Cancellation).Cost, 1e-6);
        Assert.Equal(0.8, Solver.Evaluate(smallShelf, new BaseStockPolicy(10), Cancellation).FillRate, 1e-6);
    }

    [Fact]
    public void Rules_refuse_bad_arguments()
    {
        Refused("PackSize", () => new OrderRules { PackSize = -1 });
        Refused("MinOrder", () => new OrderRules { MinOrder = double.NaN });
        Refused("MaxStock", () => new OrderRules { MaxStock = double.PositiveInfinity });
        Refused("need", () => default(OrderRules).Round(-1));
        Refused("stockOnArrival", () => default(OrderRules).Round(1, double.NaN));

        var system = new LostSalesSystem(TwoCoins, 1, 1, Penalty);
        Refused("Rules", () => system with { Rules = new() { MinOrder = 2.5 } });
        Refused("Rules", () => system with { Rules = new() { PackSize = 12, MaxStock = 10 } });
        Refused("policy", () => system.Order(null, system.Project([0])));
        Refused("projection", () => system.Order(new BaseStockPolicy(1), null));

        LostSalesSystem ruled = system with
        {
            Rules = new() { PackSize = 2, MaxStock = 10 },
        };
        Refused("family", () => Solver.Tune(ruled, PolicyFamily.ConstantOrder, Cancellation));
        Refused("system", () => Solver.Tune(ruled, PolicyFamily.Optimal, Cancellation));
    }

    private static void Refused(string argument, Func<object> call) =>
        Assert.Equal(argument, Assert.ThrowsAny<ArgumentException>(call).ParamName);
}
