using System.Text.Json;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Planning;

namespace SkuGrid.Tests.Planning;

public sealed class PolicyTickTests : IDisposable
{
    private readonly Workspace space = new();

    public static TheoryData<string> Names => [.. Policies.Names];

    public void Dispose() => space.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_policy_runs_a_sku_with_whole_orders_and_conserves_its_stock(string name)
    {
        Item item = Suited(name);
        (var shop, var random) = (new Shop(item, _ => 4, sd: 2), new Random(1));
        Order[] orders = [.. Enumerable.Range(0, 300).Select(_ => shop.Tick(demand: Poisson.Sample(random, 4)))];
        Assert.All(orders, order => Assert.True(order.Policy == name && double.IsInteger(order.Quantity) && order.Quantity >= 0));
        double sold = shop.Sold;
        Order last = shop.Tick();
        Assert.Equal(orders.Sum(order => order.Quantity), sold + last.OnHand + last.InTransit);

        // The lower bounds are what they say, and fall short of the target.
        Assert.InRange(sold / (sold + shop.Lost), name is "s-zero-lead" or "s-continuous" ? 0.5 : 0.8, 1);
    }

    [Fact]
    public async Task Every_policy_is_taken_from_the_items_in_a_plan_and_a_backtest()
    {
        string items = "sku,policy,lead_time,holding_cost,lost_sale_cost,fill_rate,backorder_cost\n" + string.Concat(Policies.Names.Select(name =>
            $"{name},{name},1,1,{Suited(name).GoalKind switch { GoalKind.FillRate => ",0.95,", GoalKind.BackorderCost => ",,19", _ => "19,," }}\n"));
        double[] sales = [.. Enumerable.Range(0, 36).Select(day => 2.0 + day * 3 % 5)];
        string folder = space.Folder(("items.csv", items), ("sales.csv", "date,sku,quantity\n" + string.Concat(Policies.Names.Select(name => Workspace.Sales(name, "2025-03-03", sales)))));
        List<Dictionary<string, string>> orders = (await space.Plan(folder)).Rows;
        Assert.Equal(Policies.Names.Order(StringComparer.Ordinal), orders.Select(row => row["policy"]));
        Assert.All(orders, row => Assert.InRange(int.Parse(row["quantity"], null), 3, 16));
        JsonElement replay = (await Workspace.Run("backtest", folder, "--from", "2025-03-31", "--warmup", "2", "--json")).Json[0];
        Assert.InRange(replay.GetProperty("fillRate").GetDouble(), 0.9, 1);
    }

    [Theory]
    [InlineData("lost_sale_cost,policy", "9,dual-balancing", "needs a backorder cost")]
    [InlineData("backorder_cost,policy", "9,pil", "pil is for lost sales")]
    [InlineData("lost_sale_cost,policy,divisible", "9,optimal,yes", "whole units")]
    [InlineData("fill_rate,policy", "0.9,myopic", "needs a lost-sale cost")]
    [InlineData("lost_sale_cost,rejection", "9,complete", "only the policy continuous-review")]
    [InlineData("backorder_cost,policy,policy_parameter", "9,minimizing-k,0.5", "k must be 1 or more")]
    [InlineData("lost_sale_cost,pack_size,max_stock", "9,12,10", "nothing could ever be ordered")]
    [InlineData("lost_sale_cost,pack_size", "9,2.5", "whole number")]
    [InlineData("lost_sale_cost,order_days", "9,Mon Funday", "not a day of the week")]
    public async Task Settings_that_make_no_sense_are_refused_with_line_and_reason(string columns, string values, string reason)
    {
        Outcome outcome = await space.Plan(space.Folder(("items.csv", $"sku,lead_time,holding_cost,{columns}\nA,1,1,{values}\n"), ("sales.csv", "date,sku,quantity\n" + Workspace.Sales("A", "2025-03-03", 1, 2))));
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("items.csv, line 2", outcome.Errors);
        Assert.Contains(reason, outcome.Errors);
    }

    [Fact]
    public void The_optimal_policy_orders_as_solve_does_and_fp3_stands_in_where_it_cannot()
    {
        var system = new LostSalesSystem(Demand.Poisson(4), 2, 1, Goal.LostSaleCost(16));
        Policy optimal = Solver.Tune(system, PolicyFamily.Optimal, Workspace.Cancellation);
        Item item = Shop.Usual with { LeadTime = 2, GoalValue = 16, Policy = "optimal" };
        Assert.All(new[] { (0, 0), (3, 6), (9, 2), (20, 0) }, state =>
            Assert.Equal(optimal.Order(system.Project([state.Item1, state.Item2])), new Shop(item, _ => 4, sd: 2).Tick(state.Item1, [new(Shop.Period(1), state.Item2)]).Quantity));
        Assert.Equal(("fp3", "optimal"), new Shop(item with { LeadTime = 9 }, _ => 40, sd: 9).Tick() is var order ? (order.Policy, order.InsteadOf) : default);
        Assert.Equal("fp3", new Shop(item, day => day == 2 ? 20 : 4, sd: 2).Tick().Policy);
    }

    [Fact]
    public void A_backlog_is_carried_and_ordered_for()
    {
        var shop = new Shop(Shop.Usual with { GoalKind = GoalKind.BackorderCost, LeadTime = 2 }, _ => 10);
        Order[] orders = [shop.Tick(count: -7), shop.Tick(), shop.Tick(), shop.Tick()];
        Assert.Equal([(-7, 37), (-17, 10), (-27, 10), (0, 10)], orders.Select(order => (order.OnHand, order.Quantity)));
        Assert.Equal("surplus-balancing", orders[0].Policy);
    }

    [Fact]
    public void An_end_of_life_in_the_forecast_leaves_less_dead_stock_than_the_myopic_policy()
    {
        double Left(string policy)
        {
            var shop = new Shop(Shop.Usual with { GoalKind = GoalKind.BackorderCost, Policy = policy }, day => day < 10 ? 100 : 0, sd: 30);
            shop.Orders(14);
            return shop.Tick().OnHand;
        }

        // The myopic policy leaves its whole safety stock, 1.645 · 30 · √2.
        Assert.InRange(Left("myopic"), 70, 76);
        Assert.InRange(Left(""), 0, 0.7 * Left("myopic"));
    }

    [Theory]
    [InlineData("Geometric")]
    [InlineData("Logarithmic")]
    [InlineData("ShiftedPoisson")]
    [InlineData("NegativeBinomial")]
    [InlineData("Empirical")]
    public void Order_sizes_are_recovered_from_the_totals_of_periods(string name)
    {
        (SizeKind kind, var random) = (Enum.Parse<SizeKind>(name), new Random(3));
        OrderSize truth = kind == SizeKind.Empirical ? OrderSize.Empirical([1, 0, 0, 0, 0, 2]) : OrderSize.Of(kind, 4, 2.5);
        int[] totals = [.. Enumerable.Range(0, 40_000).Select(_ => Enumerable.Range(0, Poisson.Sample(random, 0.6)).Sum(_ => (int)truth.Units.Sample(random)))];
        double mean = totals.Average(), dispersion = totals.Average(total => (total - mean) * (total - mean)) / mean;
        OrderSize fitted = new ContinuousReview([.. Enumerable.Range(0, totals.Max() + 1).Select(units => totals.Count(total => total == units))]).Size(kind, dispersion);
        Assert.All(Enumerable.Range(1, 12), size => Assert.Equal(truth.Chances.ElementAtOrDefault(size), fitted.Chances.ElementAtOrDefault(size), 0.02));
    }

    private static Item Suited(string policy) => PolicyFamily.Named(policy)?.Needs == GoalKind.FillRate ? Shop.Usual with { Policy = policy, GoalKind = GoalKind.FillRate, GoalValue = 0.95 }
        : Shop.Usual with { Policy = policy, GoalKind = PolicyFamily.Named(policy) is null && policy != Policies.ContinuousReview ? GoalKind.BackorderCost : GoalKind.LostSaleCost };
}
