using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Planning;

/// <summary>Demand here is mostly certain, so that the right orders can be worked out by hand.</summary>
public sealed class OrderingRuleTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_pack_that_lasts_for_years_is_ordered_at_a_lower_target()
    {
        static double LogOdds(double packSize)
        {
            // A dearer lost sale would put the target too near 1 for its five decimals.
            Item item = Shop.Usual with { HoldingCost = 0.001, GoalValue = 0.5, PackSize = packSize };
            double target = new Shop(item, _ => 0.03, sd: 0.2).Tick().Target;
            return Math.Log(target / (1 - target));
        }

        // Both share the tuning for packs of 16. They last 1.1 and 1.5 years.
        Assert.Equal(Math.Log(16.0 / 12), LogOdds(packSize: 12) - LogOdds(packSize: 16), tolerance: 0.01);
    }

    [Theory]
    [InlineData("fp3")]
    [InlineData("pil")]
    [InlineData("base-stock")]
    public void A_need_of_6_is_met_from_packs_of_10(string policy)
    {
        var shop = new Shop(Shop.Usual with { LeadTime = 0, PackSize = 10, Policy = NamedPolicy.Find(policy) }, _ => 6);
        Order first = shop.Tick();
        Assert.Equal((10, 6, Rounding.PackSize), (first.Quantity, first.Need, first.Rounding));
        Assert.Equal([10, 0, 10, 0, 10], shop.Orders(5));
        Assert.Equal(0, shop.Lost);
    }

    [Theory]
    [InlineData(19, 20)]
    [InlineData(4, 10)]
    public void The_cheaper_of_two_packs_is_chosen(double penalty, double order)
    {
        // A need of 11: one unit lost, against nine held.
        Item item = Shop.Usual with
        {
            LeadTime = 0,
            PackSize = 10,
            GoalValue = penalty,
            Policy = NamedPolicy.Find("base-stock"),
        };
        Assert.Equal(order, new Shop(item, _ => 11).Tick().Quantity);
    }

    [Theory]
    [InlineData(12, 12)]
    [InlineData(60, 0)]
    public void An_empty_shelf_gets_a_minimum_order_only_if_selling_it_down_is_cheaper_than_losing_the_sales(
        double least,
        double order
    )
    {
        // Losing costs 9 a day. The first day of 12 costs 11, but its days average 5.5; those of 60 average 29.5.
        Item item = Shop.Usual with
        {
            LeadTime = 0,
            MinOrder = least,
            GoalValue = 9,
            Policy = NamedPolicy.Find("base-stock"),
        };
        Assert.Equal(order, new Shop(item, _ => 1).Tick().Quantity);
    }

    [Fact]
    public void Max_stock_caps_the_shelf_without_starving_the_pipeline()
    {
        var shop = new Shop(Shop.Usual with { LeadTime = 3, MaxStock = 8 }, _ => 10);
        Assert.Equal([8, 8, 8, 8, 8, 8], shop.Orders(6));
        Assert.Equal((8, Rounding.MaxStock), (shop.Fullest, shop.State.Order.Rounding));
    }

    [Theory]
    [InlineData(GoalKind.LostSaleCost)]
    [InlineData(GoalKind.BackorderCost)]
    public void Order_days_cover_the_time_until_the_next_delivery(GoalKind goal)
    {
        var shop = new Shop(Shop.Usual with { OrderDays = OrderDays.Mon | OrderDays.Thu, GoalKind = goal }, _ => 10);
        Assert.Equal(30, shop.Tick(count: 10).Quantity);
        Assert.Equal([0, 0, 40, 0, 0, 0, 30, 0], shop.Orders(8));
        Assert.Equal((0, Pause.NotAnOrderDay), (shop.Lost, shop.State.Order.Pause));
    }

    [Fact]
    public void A_review_period_counts_from_the_first_tick()
    {
        var shop = new Shop(Shop.Usual with { ReviewPeriod = 3, LeadTime = 2 }, _ => 10);
        Assert.Equal([30, 0, 0, 30, 0, 0, 30], shop.Orders(7));
    }

    [Fact]
    public void An_order_is_placed_ahead_of_a_closure()
    {
        // Closed on days 4 to 7. Day 2's order is the last to come before, and day 3's comes on day 8.
        var shop = new Shop(Shop.Usual, _ => 10) { Closures = [Shop.Closure(4, 7)] };
        shop.Tick(count: 10);
        Order[] orders = shop.Ticks(8);
        Assert.Equal([10, 50, 10, 0, 0, 0, 0, 10], orders.Select(order => order.Quantity));
        Assert.Equal((Shop.Start.AddDays(8), 0), (orders[2].Due, shop.Lost));
    }

    [Theory]
    [InlineData("fp3", GoalKind.LostSaleCost)]
    [InlineData("pil", GoalKind.LostSaleCost)]
    [InlineData("min-max", GoalKind.LostSaleCost)]
    [InlineData("", GoalKind.BackorderCost)]
    public void An_order_cost_gives_orders_near_the_economic_order_quantity(string policy, GoalKind goal)
    {
        Item item = Shop.Usual with { OrderCost = 125, Policy = NamedPolicy.Find(policy), GoalKind = goal };
        double[] placed = [.. new Shop(item, _ => 10, sd: 3).Orders(60).Where(order => order > 0)];
        Assert.InRange(placed.Average(), 40, 62);
        Assert.InRange(placed.Sum(), 520, 680);
    }

    [Fact]
    public void A_changed_lead_time_leaves_open_orders_where_they_are_due()
    {
        var shop = new Shop(Shop.Usual with { LeadTime = 4 }, _ => 10);
        shop.Tick();
        shop.Item = shop.Item with { LeadTime = 1 };
        Assert.Equal([10, 10, 0, 10], shop.Orders(4));
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(7, 30)]
    public void An_order_due_far_ahead_does_not_hide_a_shortage_before_it(int review, double order)
    {
        var shop = new Shop(Shop.Usual with { ReviewPeriod = review }, _ => 10);
        Assert.Equal(order, shop.Tick(count: 10, [Shop.OnOrder(1000, dueDay: 4)]).Quantity);
    }

    [Fact]
    public void A_fixed_level_does_not_buy_again_what_is_due_within_its_cover()
    {
        Item item = Shop.Usual with
        {
            LeadTime = 2,
            ReviewPeriod = 7,
            Policy = NamedPolicy.Find("base-stock"),
            PolicyParameter = 100,
        };
        Assert.Equal(0, new Shop(item, _ => 10).Tick(count: 40, [Shop.OnOrder(60, dueDay: 3)]).Quantity);
    }

    [Fact]
    public void A_closure_announced_later_moves_what_is_on_its_way()
    {
        var shop = new Shop(Shop.Usual with { LeadTime = 3 }, day => day == 3 ? 10 : 0);
        shop.Tick();
        shop.Closures = [Shop.Closure(2, 5)];
        Assert.Equal([0, 0, 0, 0, 0, 0, 10], shop.Ticks(7).Select(order => order.OnHand));
    }

    [Fact]
    public void A_constant_order_is_not_multiplied_by_a_closure()
    {
        Item item = Shop.Usual with { LeadTime = 5, Policy = NamedPolicy.Find("constant-order") };
        var shop = new Shop(item, _ => 10, sd: 2) { Closures = [Shop.Closure(10, 14)] };
        Assert.InRange(shop.Orders(30).Sum(), 250, 305);
    }

    [Fact]
    public void Continuous_review_covers_the_days_on_which_it_cannot_order()
    {
        Item item = Shop.Usual with
        {
            OrderDays = OrderDays.Mon,
            Policy = NamedPolicy.ContinuousReview,
            HoldingCost = 0.1,
        };
        var shop = new Shop(item, _ => 10, sd: 3);
        shop.Tick(count: 10);
        shop.Orders(20);
        Assert.Equal(0, shop.Lost);
    }

    [Theory]
    [InlineData(0.04, 10, 10)]
    [InlineData(0.005, 1, 1)]
    public void A_slow_mover_with_a_fill_rate_is_stocked(double mean, double pack, double order)
    {
        Item item = Shop.Usual with { PackSize = pack, GoalKind = GoalKind.FillRate, GoalValue = 0.95 };
        Assert.Equal(order, new Shop(item, _ => mean, sd: Math.Sqrt(mean)).Tick().Quantity);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(30, 100)]
    public void A_pack_is_not_bought_for_the_last_days_of_a_product(int lastDay, double order)
    {
        Item item = Shop.Usual with { PackSize = 100, HoldingCost = 0.1, GoalValue = 5 };
        var shop = new Shop(item, day => day <= lastDay ? 10 : 0);
        Assert.Equal(order, shop.Tick(count: 10).Quantity);
    }

    [Theory]
    [InlineData("fp3", GoalKind.LostSaleCost, 19)]
    [InlineData("pil", GoalKind.FillRate, 0.95)]
    [InlineData("min-max", GoalKind.LostSaleCost, 19)]
    public void A_batch_is_no_larger_than_what_can_still_sell(string policy, GoalKind goal, double value)
    {
        Item item = Shop.Usual with
        {
            OrderCost = 500,
            Policy = NamedPolicy.Find(policy),
            GoalKind = goal,
            GoalValue = value,
        };
        Shop SellingUntil(int lastDay) => new(item, day => day <= lastDay || day > 40 ? 10 : 0);

        Assert.Equal(20, SellingUntil(2).Tick(count: 10).Quantity);
        Assert.Equal(0, SellingUntil(0).Tick(count: 10).Quantity);
    }

    [Theory]
    [InlineData(GoalKind.LostSaleCost)]
    [InlineData(GoalKind.BackorderCost)]
    public void Max_stock_leaves_room_for_an_order_that_is_due_later(GoalKind goal)
    {
        var shop = new Shop(Shop.Usual with { MaxStock = 60, OrderCost = 500, GoalKind = goal }, _ => 10);
        Assert.Equal(25, shop.Tick(count: 10, [Shop.OnOrder(55, dueDay: 3)]).Quantity);
        shop.Orders(5);
        Assert.Equal((60, 0), (shop.Fullest, shop.Lost));
    }

    [Fact]
    public void An_item_is_not_stocked_if_its_orders_would_cost_more_than_its_lost_sales()
    {
        Order order = new Shop(Shop.Usual with { OrderCost = 3000 }, _ => 10, sd: 3).Tick();
        Assert.Equal(0, order.Quantity);
        Assert.Contains("cost more than it saves", Explanation.Of(order));
    }

    [Theory]
    [InlineData(500, 1)]
    [InlineData(3, 0)]
    public void A_slow_mover_with_backorders_is_stocked_unless_it_is_ending(int lastDay, double order)
    {
        Item item = Shop.Usual with { LeadTime = 2, GoalKind = GoalKind.BackorderCost, GoalValue = 50 };
        var shop = new Shop(item, day => day <= lastDay ? 0.05 : 0, sd: Math.Sqrt(0.05));
        Assert.Equal(order, shop.Tick().Quantity);
    }

    [Fact]
    public void Any_mix_of_rules_is_kept_to()
    {
        Gen<Item> items = Gen.Select(
            Gen.Int[1, 12],
            Gen.Int[0, 30],
            Gen.Int[0, 127],
            Gen.Int[1, 3],
            Gen.Int[0, 3],
            Gen.Bool,
            Gen.Bool,
            WithRules
        );
        items.ForAll(16, AssertRulesAreKept);

        static Item WithRules(int pack, int least, int days, int review, int leadTime, bool capped, bool backorders) =>
            Shop.Usual with
            {
                PackSize = pack,
                MinOrder = least,
                OrderDays = (OrderDays)days,
                ReviewPeriod = review,
                LeadTime = leadTime,
                MaxStock = capped ? 48 : null,
                GoalKind = backorders ? GoalKind.BackorderCost : GoalKind.LostSaleCost,
            };
    }

    [Theory]
    [InlineData(12, 0, 0, 1)]
    [InlineData(0, 15, 0, 1)]
    [InlineData(0, 0, 50, 1)]
    [InlineData(6, 0, 0, 3)]
    public void Tuned_fp3_stays_within_2_percent_of_the_optimum_under_the_rules(
        double pack,
        double least,
        double orderCost,
        int review
    )
    {
        var system = new LostSalesSystem(Demand.NegativeBinomial(4, 3), 2, 1, Goal.LostSaleCost(19))
        {
            Rules = new(pack, least, 0),
            OrderCost = orderCost,
            ReviewPeriod = review,
        };
        double Cost(PolicyFamily family) => Solver.Evaluate(system, Solver.Tune(system, family)).Cost;
        Assert.InRange(Cost(PolicyFamily.Fp3) / Cost(PolicyFamily.Optimal), 1 - 1e-4, 1.02);
    }

    [Fact]
    public async Task Plans_and_backtests_read_the_rules_and_charge_each_order()
    {
        const string Items = """
            sku,supplier,lead_time,holding_cost,lost_sale_cost,pack_size,order_days,order_cost
            A,Acme,1,0.1,9,12,Mon Thu,2
            B,Other,1,0.1,9,,Mon-Fri,

            """;
        const string NoBreakSpace = "\u00A0";
        string sales = SteadySales("A", "2025-03-03", 10, days: 56) + SteadySales("B", "2025-03-03", 10, days: 56);
        string folder = work.Folder(
            ("items.csv", Items.Replace(" ", NoBreakSpace)),
            SalesFile(sales),
            ("closures.csv", "supplier,from,to\nAcme,2025-04-17,2025-04-17\nAcme,2025-04-30,2025-05-06\n")
        );
        Outcome plan = await work.Plan(folder);
        Assert.Equal(["10", "1"], plan.Rows.Select(row => row["cover"]));

        string ordersFile = work.PathOf("o.csv");
        string[] backtest = ["backtest", folder, "--from", "2025-04-07", "--orders-out", ordersFile, "--json"];
        string[] orderDates = ["2025-04-07", "2025-04-10", "2025-04-14", "2025-04-21", "2025-04-24"];
        foreach (string policy in new[] { "fp3", "safety-stock" })
        {
            Outcome replay = await Run([.. backtest, "--policy", policy]);
            var placed = RowsInFile(ordersFile).FindAll(row => row["sku"] == "A" && row["quantity"] != "0");
            Assert.Equal(orderDates, placed.Select(row => row["date"]));
            Assert.All(placed, row => Assert.Equal(0, int.Parse(row["quantity"], null) % 12));
            Assert.Equal(10, replay.Json[0].Number("orderCost"));
        }
    }

    private static void AssertRulesAreKept(Item item)
    {
        // Bit 0 is Monday, as is day 0. No bit at all allows every day.
        int allowedDays = (int)item.OrderDays;
        bool IsOrderDay(int day) => allowedDays == 0 || (allowedDays & (1 << (day % 7))) != 0;

        var shop = new Shop(item, _ => 8, sd: 3);
        (int Day, double Quantity)[] placed = [.. shop.Orders(40).Index().Where(each => each.Item > 0)];
        Assert.NotEmpty(placed);
        Assert.All(placed, order => Assert.True(order.Quantity % item.PackSize == 0));
        Assert.All(placed, order => Assert.True(order.Quantity >= item.MinOrder));
        Assert.All(placed, order => Assert.True(IsOrderDay(order.Day)));
        Assert.All(placed.Zip(placed[1..]), pair => Assert.True(pair.Second.Day - pair.First.Day >= item.ReviewPeriod));
        Assert.True(item.MaxStock is null || shop.Fullest <= item.MaxStock);
    }
}
