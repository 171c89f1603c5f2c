using System.Text.Json;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Planning;

public sealed class PolicyTickTests : IDisposable
{
    private readonly Workspace work = new();

    // The two for fresh goods need a shelf life, and have tests of their own.
    private static string[] ForGoodsThatKeep =>
        [.. NamedPolicy.Names.Except([NamedPolicy.Fresh.Name, NamedPolicy.LowEw.Name])];

    public static TheoryData<string> Names => [.. ForGoodsThatKeep];

    public void Dispose() => work.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_policy_runs_a_sku_with_whole_orders_and_conserves_its_stock(string name)
    {
        var shop = new Shop(Suited(name), _ => 4, sd: 2);
        var random = new Random(1);
        Order[] orders = [.. Enumerable.Range(0, 300).Select(_ => shop.Tick(demand: Poisson.Sample(random, 4)))];
        Assert.All(orders, order => Assert.Equal(name, order.Policy));
        Assert.All(orders, order => Assert.True(double.IsInteger(order.Quantity) && order.Quantity >= 0));

        double sold = shop.Sold;
        Order last = shop.Tick();
        Assert.Equal(orders.Sum(order => order.Quantity), sold + last.OnHand + last.InTransit);

        // The lower bounds are what they say, and fall short of the target.
        double leastFillRate = name is "s-zero-lead" or "s-continuous" ? 0.5 : 0.8;
        Assert.InRange(sold / (sold + shop.Lost), leastFillRate, 1);
    }

    [Fact]
    public async Task Every_policy_is_taken_from_the_items_in_a_plan_and_a_backtest()
    {
        const string Header = "sku,policy,lead_time,holding_cost,lost_sale_cost,fill_rate,backorder_cost\n";
        static string GoalCells(string policy) =>
            Suited(policy).GoalKind switch
            {
                GoalKind.FillRate => ",0.95,",
                GoalKind.BackorderCost => ",,19",
                _ => "19,,",
            };

        string items = string.Concat(ForGoodsThatKeep.Select(name => $"{name},{name},1,1,{GoalCells(name)}\n"));
        double[] quantities = [.. Enumerable.Range(0, 36).Select(day => 2.0 + day * 3 % 5)];
        string sales = string.Concat(ForGoodsThatKeep.Select(name => Sales(name, "2025-03-03", quantities)));
        string folder = work.Folder(("items.csv", Header + items), SalesFile(sales));

        Outcome plan = await work.Plan(folder);
        Assert.Equal(ForGoodsThatKeep.Order(StringComparer.Ordinal), plan.Rows.Select(row => row["policy"]));
        Assert.All(plan.Rows, row => Assert.InRange(int.Parse(row["quantity"], null), 3, 16));

        JsonElement replays = await Run("backtest", folder, "--from", "2025-03-31", "--warmup", "2", "--json").Json();
        Assert.InRange(replays[0].Number("fillRate"), 0.9, 1);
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
    public async Task Settings_that_make_no_sense_are_refused_with_line_and_reason(
        string columns,
        string values,
        string reason
    )
    {
        string items = $"sku,lead_time,holding_cost,{columns}\nA,1,1,{values}\n";
        Outcome outcome = await work.Plan(work.Folder(("items.csv", items), SalesFile(Sales("A", "2025-03-03", 1, 2))));
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("items.csv, line 2", outcome.Errors);
        Assert.Contains(reason, outcome.Errors);
    }

    [Fact]
    public void The_optimal_policy_orders_as_solve_does_and_fp3_stands_in_where_it_cannot()
    {
        var system = new LostSalesSystem(Demand.Poisson(4), 2, 1, Goal.LostSaleCost(16));
        Policy optimal = Solver.Tune(system, PolicyFamily.Optimal, Cancellation);
        Item item = Shop.Usual with { LeadTime = 2, GoalValue = 16, Policy = NamedPolicy.Find("optimal") };
        foreach ((int onHand, int dueTomorrow) in new[] { (0, 0), (3, 6), (9, 2), (20, 0) })
        {
            Order order = new Shop(item, _ => 4, sd: 2).Tick(onHand, [Shop.OnOrder(dueTomorrow, dueDay: 1)]);
            Assert.Equal(optimal.Order(system.Project([onHand, dueTomorrow])), order.Quantity);
        }

        Order tooLarge = new Shop(item with { LeadTime = 9 }, _ => 40, sd: 9).Tick();
        Assert.Equal(("fp3", "optimal"), (tooLarge.Policy, tooLarge.InsteadOf));
        Order withAPeak = new Shop(item, day => day == 2 ? 20 : 4, sd: 2).Tick();
        Assert.Equal("fp3", withAPeak.Policy);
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
            Item item = Shop.Usual with { GoalKind = GoalKind.BackorderCost, Policy = NamedPolicy.Find(policy) };
            var shop = new Shop(item, day => day < 10 ? 100 : 0, sd: 30);
            shop.Orders(14);
            return shop.Tick().OnHand;
        }

        // The myopic policy leaves its whole safety stock, 1.645 · 30 · √2.
        double myopic = Left("myopic");
        Assert.InRange(myopic, 70, 76);
        Assert.InRange(Left(""), 0, 0.7 * myopic);
    }

    [Theory]
    [InlineData("Geometric")]
    [InlineData("Logarithmic")]
    [InlineData("ShiftedPoisson")]
    [InlineData("NegativeBinomial")]
    [InlineData("Empirical")]
    public void Order_sizes_are_recovered_from_the_totals_of_periods(string name)
    {
        SizeKind kind = Enum.Parse<SizeKind>(name);
        OrderSize truth =
            kind == SizeKind.Empirical ? OrderSize.Empirical([1, 0, 0, 0, 0, 2]) : OrderSize.Of(kind, 4, 2.5);
        var random = new Random(3);
        int TotalOfAPeriod()
        {
            int customers = Poisson.Sample(random, 0.6);
            return Enumerable.Range(0, customers).Sum(_ => (int)truth.Units.Sample(random));
        }

        int[] totals = [.. Enumerable.Range(0, 40_000).Select(_ => TotalOfAPeriod())];
        double mean = totals.Average();
        double variance = totals.Average(total => (total - mean) * (total - mean));
        IEnumerable<int> histogram = Enumerable
            .Range(0, totals.Max() + 1)
            .Select(units => totals.Count(total => total == units));

        OrderSize fitted = new Customers([.. histogram]).Size(kind, variance / mean);
        for (int size = 1; size <= 12; size++)
            Assert.Equal(truth.Chances.ElementAtOrDefault(size), fitted.Chances.ElementAtOrDefault(size), 0.02);
    }

    /// <summary>The usual item under the policy, with a kind of goal that the policy can serve.</summary>
    private static Item Suited(string policy)
    {
        Item item = Shop.Usual with { Policy = NamedPolicy.Find(policy) };
        PolicyFamily family = PolicyFamily.Named(policy);
        if (family?.Needs == GoalKind.FillRate)
            return item with { GoalKind = GoalKind.FillRate, GoalValue = 0.95 };

        bool forBackorders = family is null && policy != NamedPolicy.ContinuousReview.Name;
        return item with { GoalKind = forBackorders ? GoalKind.BackorderCost : GoalKind.LostSaleCost };
    }
}
