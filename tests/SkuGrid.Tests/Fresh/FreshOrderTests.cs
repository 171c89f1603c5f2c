using System.Text.Json;
using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Fresh;
using SkuGrid.Tests.Cluster;
using static SkuGrid.Tests.Fresh.Dairy;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Fresh;

/// <summary>Orders of fresh goods, through <c>plan</c>, <c>backtest</c> and a node.</summary>
public sealed class FreshOrderTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    private Dairy Shop => new(work);

    public void Dispose() => work.Dispose();

    [Fact]
    public void Every_order_keeps_to_its_rules_and_its_outlook_adds_up()
    {
        int placed = 0;
        Gen.Select(
                Seeded.OneOf(1, 2, 5, 14, 90),
                Seeded.OneOf(0, 1, 4, 20),
                Seeded.OneOf(0.02, 1, 12, 3e5),
                Seeded.OneOf(0, 0.6, 1),
                Seeded.OneOf<OrderRules>(default, new(6, 0, 0), new(4, 10, 0), new(0, 0, 15)),
                Seeded.OneOf(null, Goal.FillRate(0.95), Goal.NonStockout(0.9)),
                Gen.Select(Gen.Bool, Seeded.OneOf(1, 3, 7), Seeded.OneOf(0, 5)),
                Gen.Int[0, 9999]
            )
            .ForAll(300, given =>
            {
                var (life, leadTime, mean, share, rules, target, (whole, review, orderCost), seed) = given;
                var costs = new FreshCosts(Holding: 0.01, LostSale: target is null ? 3 : 0, Waste: 2, orderCost);
                var system = new FreshSystem(Streams.Of(new(mean, 2 * mean), share, whole), leadTime, life, costs)
                {
                    Rules = rules,
                    Target = target,
                    ReviewPeriod = review,
                };
                var random = new Random(seed);
                double[] state =
                [
                    .. Enumerable
                        .Range(0, system.StateLength)
                        .Select(_ => random.Next(life) == 0 ? Math.Ceiling(mean * random.NextDouble()) : 0),
                ];

                using var order = new FreshOrder(system.ProblemIn(state));
                double quantity = order.Best().Quantity;
                FreshOutlook outlook = order.Outlook(quantity);

                placed += quantity > 0 ? 1 : 0;
                Assert.True(rules.Allows(quantity));
                Assert.InRange(quantity, 0, rules.MaxStock > 0 ? rules.MaxStock : 20 + 3 * mean * (life + 10));
                Assert.InRange(outlook.Waste, 0, quantity * 1.0001);
                Assert.InRange(
                    outlook.StockOnArrival
                        + outlook.Expiring.Where(lot => lot.Expires <= leadTime).Sum(lot => lot.Quantity),
                    0,
                    state.Sum() * 1.0001
                );
                Assert.InRange(outlook.StockoutChance, 0, 1);
            });
        Assert.InRange(placed, 150, 290);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(5000, false)]
    public void With_a_life_of_one_period_the_order_is_the_newsvendors(double mean, bool whole)
    {
        Demand demand = whole ? Demand.Poisson(mean) : Demand.Gamma(mean, 0.4 * mean);
        var system = new FreshSystem(
            new(demand, Demand.None),
            LeadTime: 2,
            Life: 1,
            new(Holding: 0, LostSale: 6, Waste: 1)
        );
        double fractile = whole ? 6 : MathNet.Numerics.Distributions.Gamma.InvCDF(6.25, 6.25 / mean, 6.0 / 7);

        Assert.Equal(fractile, FreshRules.LookAhead(system)([mean, mean]), 0.005 * fractile);
    }

    [Fact]
    public async Task Stock_that_will_expire_before_the_order_comes_is_not_counted_on_and_is_named()
    {
        Outcome lasting = await Shop.Start(Lots((60, LastDay: 3)));
        Outcome expiring = await Shop.Start(Lots((60, LastDay: 0)));

        Assert.Equal((0, "fresh"), (lasting.Number("quantity"), expiring.Text("policy")));
        Assert.InRange(expiring.Number("quantity"), 13, 25);
        Assert.Equal(0, expiring.Number("projected_stock"));
        Assert.Matches(
            @"About (49|50)[.0-9]* on hand or in transit will expire unsold\. Most of it has 2025-04-28 as its last day",
            expiring.Output
        );
        Assert.Contains(expiring.Warnings, warning => warning.Contains("most will expire unsold"));
    }

    [Fact]
    public async Task Where_the_freshest_is_taken_an_order_is_charged_for_the_older_stock_that_it_leaves()
    {
        Task<Outcome> WithShare(int share) =>
            Shop.Start(Items("lead_time=0", "shelf_life=6", $"fifo_share={share}"), Lots((14, LastDay: 1)));

        Assert.True((await WithShare(1)).Number("quantity") > 0);
        Assert.Equal(0, (await WithShare(0)).Number("quantity"));
    }

    [Fact]
    public async Task A_life_of_a_year_orders_as_none_does()
    {
        string folder = work.Generated(skus: 120, days: 90, assorted: true);
        Outcome without = await work.Plan(folder);
        string items = Path.Combine(folder, "items.csv");
        File.WriteAllLines(
            items,
            File.ReadAllLines(items).Select((line, row) => line + (row == 0 ? ",shelf_life" : ",1y"))
        );
        Outcome with = await work.Plan(folder, "--store", work.PathOf("year.db"));

        string[] compared = ["quantity", "policy", "projected_stock", "stockout_chance"];
        Assert.Equal(
            without.Rows.SelectMany(row => compared.Select(name => row[name])),
            with.Rows.SelectMany(row => compared.Select(name => row[name]))
        );
    }

    [Theory]
    [InlineData("shelf_life=2d order_days=Mon", "shorter than the time between their deliveries")]
    [InlineData("unit_cost=", "no waste_cost or unit_cost")]
    [InlineData("fifo_share=", "60% of their customers")]
    [InlineData("pack_size=200 lost_sale_cost= fill_rate=0.95", "an order of which most will expire")]
    [InlineData("pack_size=200", "are not ordered though they will run short")]
    [InlineData("order_cost=500", "are not ordered though they will run short")]
    public async Task Doubtful_settings_are_told(string settings, string message)
    {
        Assert.Contains(message, (await Shop.Start(Items(settings.Split(' '))).Succeeded()).Errors);
        Assert.DoesNotContain(message, (await Shop.Start()).Errors);
    }

    [Theory]
    [InlineData("shelf_life=0", "shelf_life")]
    [InlineData("shelf_life=soon", "shelf_life")]
    [InlineData("fifo_share=60", "fifo_share")]
    [InlineData("waste_cost=-1", "waste_cost")]
    [InlineData("holding_cost=0 waste_cost=0", "waste_cost")]
    [InlineData("holding_cost=0 shelf_life=", "holding_cost")]
    [InlineData("lost_sale_cost= backorder_cost=2", "shelf_life")]
    [InlineData("policy=fresh shelf_life=", "policy")]
    [InlineData("policy=bsp-low-ew", "policy")]
    [InlineData("policy_parameter=0.9", "policy_parameter")]
    public async Task Settings_that_make_no_sense_are_refused(string settings, string column)
    {
        Outcome plan = await Shop.Start(Items(settings.Split(' ')));
        Assert.Equal(2, plan.ExitCode);
        Assert.Contains($"line 2, column {column}:", plan.Errors);
    }

    [Fact]
    public async Task A_promotion_is_ordered_for_and_a_shut_day_is_not()
    {
        (string, string) Forecast(int onArrival) => ("forecasts.csv", $"date,sku,mean\n{Iso(2)},MILK,{onArrival}\n");
        (string, string) bread = Items("shelf_life=1", "holding_cost=0");

        Assert.InRange((await Shop.Start(bread, Forecast(50))).Number("quantity"), 50, 60);
        Assert.Equal(0, (await Shop.Start(bread, Forecast(0))).Number("quantity"));
    }

    [Fact]
    public async Task Packs_order_days_and_weights_are_kept_to()
    {
        Outcome packed = await Shop.Start(Items("pack_size=12", "order_days=Mon Thu"));
        Outcome weighed = await Shop.Start(Items("divisible=true", "shelf_life=2"));

        Assert.Equal((36, 3), (packed.Number("quantity"), packed.Number("cover")));
        Assert.Equal(("fresh", "fresh"), (packed.Text("policy"), weighed.Text("policy")));
        Assert.NotEqual(0, weighed.Number("quantity") % 1);
    }

    [Theory]
    [InlineData("fill_rate", "fillRate")]
    [InlineData("non_stockout", "nonStockout")]
    public async Task A_service_target_is_met_from_stock_that_is_still_fresh(string column, string figure)
    {
        JsonElement results = await Shop.Backtest(
            [Items("shelf_life=1", "lost_sale_cost=", $"{column}=0.9")],
            "--policy",
            "fresh"
        );
        Assert.InRange(results[0].Number(figure), 0.88, 0.99);
    }

    [Fact]
    public async Task A_backtest_charges_waste_as_a_plain_replay_of_its_orders_does()
    {
        string file = work.PathOf("orders.csv");
        JsonElement result = (
            await Shop.Backtest([Items("shelf_life=2", "pack_size=9")], "--policy", "fresh", "--orders-out", file)
        )[0];

        // The units that came yesterday, and those that come today.
        double[] orders =
        [
            0,
            0,
            .. RowsInFile(file)
                .Select(row => double.Parse(row["quantity"], System.Globalization.CultureInfo.InvariantCulture)),
        ];
        (double older, double waste, double cost) = (0, 0, 0);
        for (int day = 0; day < orders.Length - 2; day++)
        {
            double demand = SteadyShop.Sold(FirstDay + day);
            double expired = Math.Max(0, older - demand);
            double lost = Math.Max(0, demand - older - orders[day]);
            older = Math.Clamp(older + orders[day] - demand, 0, orders[day]);
            waste += day < 7 ? 0 : expired;
            cost += day < 7 ? 0 : expired + 2 * lost + 0.01 * older;
        }

        Assert.True(waste > 0);
        Assert.Equal(waste, result.Number("wasteCost"), 1e-6);
        Assert.Equal(cost, result.Number("cost"), 1e-6);
    }

    [Fact]
    public async Task On_a_generated_fresh_shop_the_look_ahead_is_the_cheapest()
    {
        string folder = work.Generated(skus: 24, days: 150, promoted: true, fresh: true);
        double[] costs =
        [
            .. (await Run("backtest", folder, "--from", "2025-10-01", "--warmup", "7", "--json").Json()).Numbers(
                "cost"
            ),
        ];

        Assert.True(costs[0] < 0.95 * costs[1..].Min(), string.Join(' ', costs));
        Assert.DoesNotContain((await work.Plan(folder).Succeeded()).Warnings, warning => warning.Contains("waste.csv"));
    }

    [Fact]
    public async Task A_minimum_is_filled_with_goods_that_keep_and_never_with_those_that_would_expire()
    {
        const string Header = "sku,supplier,lead_time,holding_cost,lost_sale_cost,unit_cost,shelf_life,fifo_share\n";
        const string Milk = "MILK,Farm,2,0.01,2,1,3,1\n";
        (string, string) terms = ("suppliers.csv", "supplier,min_value\nFarm,200\n");
        Outcome alone = await Shop.Start(("items.csv", Header + Milk), terms);
        Outcome mixed = await Shop.Start(
            ("items.csv", Header + Milk + "RICE,Farm,2,0.01,2,1,,\n"),
            SteadyShop.Sales("MILK", "RICE"),
            terms
        );

        Assert.Equal(0, alone.Number("quantity"));
        Assert.Contains("no order of goods that will sell", alone.Errors);
        Assert.InRange(mixed.Number("quantity", "MILK"), 10, 36);
        Assert.InRange(mixed.Number("quantity", "MILK") + mixed.Number("quantity", "RICE"), 200, 260);
    }

    [Fact]
    public async Task A_life_that_ends_before_the_next_delivery_makes_a_stock_out_sure()
    {
        const string List = "sku,supplier,lead_time,unit_cost,price,shelf_life\nMILK,Farm,2,1,2,4\nRICE,Farm,2,1,2,\n";
        Outcome weekly = await Shop.Start(Items("shelf_life=2", "order_days=Mon"));
        Outcome joint = await Shop.Start(
            ("items.csv", List),
            SteadyShop.Sales("MILK", "RICE"),
            ("suppliers.csv", "supplier,min_value\nFarm,300\n")
        );

        Assert.Equal((1, 1), (weekly.Number("stockout_chance"), joint.Number("stockout_chance", "MILK")));
        Assert.Contains("will expire before their supplier's next order", joint.Errors);
        Assert.Contains("It keeps for only 4 of the", joint.Text("notes", "MILK"));
    }

    [Fact]
    public async Task An_override_that_will_mostly_expire_is_warned_of()
    {
        Outcome plan = await Shop.Start(("overrides.csv", $"date,sku,quantity\n{Iso(0)},MILK,100\n"));
        Assert.Contains("an order of which most will expire", plan.Errors);
    }

    [Fact]
    public async Task A_delivery_cost_makes_fresh_goods_come_less_often_but_within_their_life()
    {
        JsonElement result = (
            await Shop.Backtest(
                [Items("supplier=Farm"), ("suppliers.csv", "supplier,delivery_cost\nFarm,15\n")],
                "--policy",
                "fresh"
            )
        )[0];

        Assert.InRange(93 / (result.Number("deliveryCost") / 15), 3, 4.2);
        Assert.InRange(result.Number("fillRate"), 0.9, 1);
    }

    [Fact]
    public async Task The_api_takes_dates_and_waste_and_tells_of_what_will_expire()
    {
        using Node node = await new Node(postgres.NewStore()).Ready();
        await node.Post(
            "items",
            """[{"sku":"MILK","leadTime":2,"holdingCost":0,"lostSaleCost":2,"wasteCost":1.5,"shelfLife":4,"fifoShare":1}]"""
        );
        await node.Post("sales", SteadyShop.Sales("MILK").Text, "text/csv");
        await node.Post(
            $"counts?date={Iso(0)}",
            $$"""[{"sku":"MILK","onHand":50,"expires":"{{Iso(1)}}"},{"sku":"MILK","onHand":8,"expires":"{{Iso(3)}}"}]"""
        );
        await node.Tick(Iso(0));
        JsonElement first = (await node.Get("orders"))[0];
        Assert.Equal(("expiring", Iso(1)), (first.Text("alert"), first.Text("expiringAfter")));
        Assert.Equal(1.5 * first.Number("expiring"), first.Number("atStake"), 0.01);
        Assert.InRange(first.Number("expiring"), 29, 31);

        await node.Post("sales", $$"""{"date":"{{Iso(0)}}","sku":"MILK","quantity":10}""");
        await node.Post("waste", $$"""{"date":"{{Iso(0)}}","sku":"MILK","quantity":25}""");
        await node.Tick(Iso(1));
        JsonElement second = (await node.Get("orders"))[0];
        Assert.Equal((23, 25), (second.Number("onHand"), second.Number("wasted")));

        JsonElement whatIf = await node.Post("skus/what-if", """{"sku":"MILK","shelfLife":1}""");
        Assert.Contains("\"waste\":", whatIf.GetRawText());
    }

    [Fact]
    public async Task Two_nodes_give_the_orders_of_one_process()
    {
        Day[] days = await work.Days(skus: 150, count: 4, fresh: true);
        string store = postgres.NewStore();
        using Node first = await new Node(store).Ready();
        using Node second = await new Node(store).Ready();
        foreach ((int number, Day day) in days.Index())
            await (number % 2 == 0 ? first : second).AssertPlans(day);
        Assert.Contains(",fresh,", days[^1].Orders);
    }

    [Fact]
    public async Task The_load_test_can_sell_fresh_goods()
    {
        using Node node = await new Node(work.Store).Ready();
        JsonElement result = await RunLine(
                $"loadtest --server {node.Url} --skus 24 --periods 12 --readers 0 --fresh --json"
            )
            .Json();

        Assert.Equal(0, result.Integer("wrongOrders") + result.Integer("errors"));
        Assert.True(result.Number("waste") > 0);
    }
}
