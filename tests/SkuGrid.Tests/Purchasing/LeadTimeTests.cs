using System.Text.Json;
using CsCheck;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Delays;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using static SkuGrid.Tests.Purchasing.Wholesale;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Purchasing;

/// <summary>Lead times that are not as stated.</summary>
public sealed class LeadTimeTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    private Wholesale Shop => new(work);

    public void Dispose() => work.Dispose();

    [Fact]
    public void With_a_certain_lead_time_the_projection_is_the_usual_one() =>
        Gen.Select(Gen.Int[0, 14].Array[1, 5], Gen.Double[0.2, 9], Gen.Int[1, 3], Gen.Int[0, 25])
            .ForAll(100, given =>
            {
                (int[] due, double mean, int cover, int order) = given;
                int leadTime = due.Length;
                Demand each = Demand.Poisson(mean);
                var usual = new Projection();
                usual.Project(
                    [.. due.Select(units => (double)units), 0],
                    [.. Enumerable.Repeat(each, leadTime), Demand.Poisson(cover * mean)]
                );

                var delayed = new DelayedMethod(new([.. new double[leadTime], 1]));
                AgedOrder[] open = [.. due.Select((units, ahead) => new AgedOrder(leadTime - ahead, units))];
                delayed.Project(
                    new DelayedState(OnHand: 0, open, cover),
                    [.. Enumerable.Repeat(each, leadTime + cover)]
                );

                Assert.Equal(usual.ExpectedStock, delayed.ExpectedStock, 1e-6);
                Assert.Equal(1 - usual.NonStockout(order), delayed.StockoutProbability(order), 1e-6);
                Assert.Equal(usual.ExpectedLostSales(order), delayed.ExpectedLostSales(order), 1e-6);
            });

    [Fact]
    public void An_order_is_overtaken_only_where_late_orders_are_slower_to_come_than_due_ones()
    {
        // Four in five come after a period, and the others after four.
        var stragglers = new LeadTimes([0, 0.8, 0, 0, 0.2]);
        Assert.Equal(0.2 * 0.8, stragglers.ChanceOfBeingOvertaken(age: 1, ageOfNewer: 0), 1e-9);
        Assert.Equal(0.8, stragglers.ChanceOfBeingOvertaken(age: 2, ageOfNewer: 0), 1e-9);
        Assert.Equal(0, stragglers.ChanceOfBeingOvertaken(age: 3, ageOfNewer: 0));
        Assert.Equal(0, LeadTimes.OfArrivalAges([0.1, 0.2, 0.3, 0.4]).ChanceOfBeingOvertaken(age: 1, ageOfNewer: 0));
    }

    [Fact]
    public void An_order_need_not_last_until_a_straggler_comes_when_later_orders_will()
    {
        double Risk(LeadTimes leadTimes)
        {
            var method = new DelayedMethod(leadTimes);
            var state = new DelayedState(OnHand: 0, Open: [], Cover: 1);
            method.Project(state, [.. Enumerable.Repeat(Demand.Poisson(5), state.Horizon(leadTimes))]);
            return method.PeriodsShort(order: 16);
        }

        // Each further period is its own with a chance of 0.2, so 16 units are seldom too few.
        Assert.InRange(Risk(new([0, 0.8, .. new double[10], 0.2])), 0.005, 0.03);
    }

    [Fact]
    public void Moments_stand_in_closely_for_the_exact_projection()
    {
        var leadTimes = new LeadTimes([0, 0.2, 0.3, 0.3, 0.2]);
        var state = new DelayedState(OnHand: 70, [new(2, 40), new(1, 45)], Cover: 1);
        var exact = new DelayedMethod(leadTimes);
        var fitted = new DelayedMethod(leadTimes);
        exact.Project(state, [.. Enumerable.Repeat(Demand.NegativeBinomial(40, 10), 5)]);
        fitted.Project(state, [.. Enumerable.Repeat(Demand.Gamma(40, 10), 5)]);

        Assert.Equal((true, false), (exact.IsExact, fitted.IsExact));
        Assert.Equal(exact.ExpectedStock, fitted.ExpectedStock, 0.5);
        Assert.Equal(exact.StockoutProbability(50), fitted.StockoutProbability(50), 0.01);
    }

    [Theory]
    [InlineData(2, 0.5)]
    [InlineData(7, 2)]
    [InlineData(60, 15)]
    public void A_stated_spread_gives_lead_times_with_that_mean_and_spread(int stated, double sd)
    {
        var leadTimes = new LeadTimes(LeadTimeLearner.Learn(stated, sd, [], PeriodCalendar.Daily));

        Assert.Equal(stated, leadTimes.Mean, 0.01 * stated);
        Assert.Equal(sd, Math.Sqrt(leadTimes.Variance), 0.03 * sd);
    }

    [Fact]
    public void What_is_stated_counts_for_three_deliveries_and_an_open_order_for_at_least_its_age()
    {
        static LeadTimeSeen[] Took(int periods, int times, bool isOpen = false) =>
            [.. Enumerable.Repeat(new LeadTimeSeen(new(1), periods, isOpen), times)];
        static double[] Learned(params LeadTimeSeen[] orders) =>
            LeadTimeLearner.Learn(
                stated: 2,
                statedSd: 0,
                orders.Select((order, age) => order with { Ordered = new(500 - age) }),
                PeriodCalendar.Daily
            );

        Assert.Null(Learned(Took(2, times: 50)));
        Assert.Null(Learned(Took(9, times: 2)));
        Assert.Null(Learned([.. Took(2, times: 5), .. Took(1, times: 1, isOpen: true)]));
        Assert.Null(Learned([.. Took(2, times: 5), .. Took(60, times: 1, isOpen: true)]));
        Assert.Equal(3.5, new LeadTimes(Learned(Took(5, times: 3))).Mean, 0.03);
        Assert.InRange(new LeadTimes(Learned(Took(5, times: 100))).Mean, 4.75, 4.85);

        double[] withOpen = Learned([.. Took(2, times: 6), .. Took(6, times: 1, isOpen: true)]);
        Assert.Equal(0.09, withOpen.Skip(6).Sum(), 0.01);
        Assert.Equal(0, withOpen[3..6].Sum(), 1e-9);
    }

    [Fact]
    public void A_chain_learns_its_lead_times_though_its_newest_hundreds_of_orders_are_all_on_their_way()
    {
        // Each day 300 shops order, and every fifth order takes 4 days for 2.
        const int Today = 30;
        static LeadTimeSeen Seen(int day, int shop)
        {
            int periods = shop % 5 == 0 ? 4 : 2;
            bool isOpen = day + periods >= Today;
            return new(new(day), isOpen ? Today - day : periods, isOpen);
        }

        IEnumerable<LeadTimeSeen> orders = Enumerable.Range(0, Today).SelectMany(_ => Enumerable.Range(0, 300), Seen);
        double[] chances = LeadTimeLearner.Learn(stated: 2, statedSd: 0, orders, PeriodCalendar.Daily);

        Assert.Equal([0, 0, 0.8, 0, 0.2], chances.Select(chance => Math.Round(chance, 2)));
    }

    [Fact]
    public async Task A_stated_spread_keeps_more_stock_and_says_so()
    {
        (string, string) onItsWay = ("open_orders.csv", "sku,quantity,due\nA,12,2025-04-28\nA,12,2025-04-29\n");
        Outcome certain = await new Wholesale(work, work.PathOf("certain.db")).Start(stock: 5, onItsWay);
        Outcome spread = await Shop.Start(stock: 5, onItsWay, Suppliers("lead_time_sd", "1d"));

        Assert.True(spread.Number("quantity", "A") >= certain.Number("quantity", "A") + 12);
        Assert.Equal(certain.Text("due", "A"), spread.Text("due", "A"));
        Assert.Contains("Deliveries take 2 periods on average and 9 in 10 come within 3", spread.Text("notes", "A"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Past_receipts_teach_the_first_plan_and_the_api_tells_how_the_supplier_delivers(bool onPostgres)
    {
        // Of twenty orders every fourth took twelve days, and the others two.
        string Row(int order) =>
            $"{SteadyShop.Iso(2 * order)},{SteadyShop.Iso(2 * order + (order % 4 == 0 ? 12 : 2))},A,20\n";
        (string, string) receipts = (
            "receipts.csv",
            "ordered,date,sku,quantity\n" + string.Concat(Enumerable.Range(0, 20).Select(Row))
        );
        var shop = new Wholesale(work, onPostgres ? postgres.NewStore() : null);
        Outcome first = await shop.Start(stock: 15, receipts);
        Assert.Contains("9 in 10 come within 12", first.Text("notes", "B"));

        // An order of a punctual supplier would be given up after a week.
        Outcome later = await shop.Plan(work.Folder(Stock(15)), "--date", "2025-05-08");
        Assert.Equal(first.Number("quantity", "A"), later.Number("overdue", "A"));
        Assert.Contains("expected when such late orders usually come", later.Text("notes", "A"));

        using Node node = await new Node(shop.Store).Ready();
        JsonElement record = (await node.Get("suppliers"))[0].Array("leadTimes").Single();
        Assert.Equal(
            (2, 20, 1, 4.5),
            (record.Integer("stated"), record.Integer("deliveries"), record.Integer("overdue"), record.Number("real"))
        );
        Assert.Equal(15.0 / 21, record.Number("onTime"), 3);
    }

    [Fact]
    public async Task Receipts_of_skugrids_own_orders_teach_it_too()
    {
        using Node node = await new Node(work.Store).Ready();
        await Run(
                "plan",
                Shop.FirstFolder(
                    stock: 15,
                    ("receipts.csv", "date,sku,quantity\n2025-04-27,A,0\n2025-04-27,B,0\n2025-04-27,C,0\n")
                ),
                "--server",
                node.Url
            )
            .Succeeded();
        for (int day = FirstDay; day < FirstDay + 12; day++)
        {
            // Everything comes a day late, and C a pack short.
            JsonElement[] orders =
                day < FirstDay + 3
                    ? []
                    : [.. (await node.Get($"orders?date={SteadyShop.Iso(day - 3)}")).EnumerateArray()];
            foreach (JsonElement order in orders.Where(order => order.Number("quantity") > 0))
            {
                string name = order.Text("sku") == "A" ? "" : order.Text("purchaseOrder");
                double quantity = order.Number("quantity") - (order.Text("sku") == "C" ? 1 : 0);
                await node.Post(
                    "receipts",
                    $$"""{"date":"{{SteadyShop.Iso(day)}}","sku":"{{order.Text("sku")}}","quantity":{{quantity}},"purchaseOrder":"{{name}}"}"""
                );
            }

            await node.Post("sales", SalesOfDay(day).Item2, "text/csv");
            await node.Tick(SteadyShop.Iso(day + 1));
        }

        JsonElement mill = (await node.Get("suppliers"))[0];
        Assert.Equal((3, 0), (mill.Array("leadTimes").Single().Number("real"), mill.Number("onTime")));
        Assert.InRange(mill.Number("inFull"), 0.6, 0.75);
        Assert.InRange((await node.Get("orders"))[0].Number("meanLeadTime"), 2.6, 3);
    }

    [Fact]
    public async Task A_backtest_draws_the_same_late_deliveries_for_a_seed_and_knowing_of_them_pays()
    {
        string folder = work.Generated(skus: 40, days: 250, assorted: true);
        Task<JsonElement> Replay(string seed) =>
            Run(
                    "backtest",
                    folder,
                    "--from",
                    "2025-06-01",
                    "--warmup",
                    "30",
                    "--late-share",
                    "30%",
                    "--late-by",
                    "4d",
                    "--seed",
                    seed,
                    "--policy",
                    "fp3",
                    "--policy",
                    "stated-lead-times",
                    "--json"
                )
                .Json();

        JsonElement results = await Replay("1");
        Assert.Equal(results.GetRawText(), (await Replay("1")).GetRawText());
        Assert.NotEqual(results.Numbers("cost"), (await Replay("2")).Numbers("cost"));
        Assert.True(results[0].Number("fillRate") > results[1].Number("fillRate") + 0.01);
    }

    [Fact]
    public async Task The_load_test_can_deliver_late()
    {
        using Node node = await new Node(work.Store).Ready();
        JsonElement result = await RunLine(
                $"loadtest --server {node.Url} --skus 20 --periods 25 --readers 0 --late-share 100% --late-by 1 --json"
            )
            .Json();

        Assert.Equal(0, result.Integer("wrongOrders") + result.Integer("errors"));
        JsonElement[] delivered =
        [
            .. (await node.Get("suppliers"))[0].Array("leadTimes").Where(record => record.Integer("deliveries") > 0),
        ];
        Assert.NotEmpty(delivered);
        Assert.All(delivered, record => Assert.Equal(record.Number("stated") + 1, record.Number("real")));
    }

    [Fact]
    public async Task Solve_takes_the_chances_of_arrival_in_place_of_a_lead_time()
    {
        const string Item = "solve --demand poisson --mean 5 --holding-cost 1 --lost-sale-cost 9 --json";
        JsonElement random = await RunLine($"{Item} --arrival-probabilities 0,0.5,0.5 --policy fp3").Json();
        Assert.Equal(7.4668, random[0].Number("cost"), 0.003 * 7.4668);

        Assert.Equal(
            await RunLine($"{Item} --lead-time 2").Output(),
            await RunLine($"{Item} --arrival-probabilities 0,0,1,0").Output()
        );
        string[] refused =
        [
            "--arrival-probabilities 0.5,0.4",
            "--arrival-probabilities 0.5,0.5 --lead-time 1",
            "--arrival-probabilities 0.5,0.5 --policy optimal",
        ];
        foreach (string options in refused)
            Assert.Equal(2, (await RunLine($"{Item} {options}")).ExitCode);
    }
}
