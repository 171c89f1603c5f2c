using System.Text.Json;
using static SkuGrid.Tests.Purchasing.Wholesale;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Purchasing;

/// <summary>A supplier's terms and a budget, through <c>plan</c> and <c>backtest</c>.</summary>
public sealed class JointOrderTests : IDisposable
{
    private readonly Workspace work = new();
    private readonly Wholesale shop;

    public JointOrderTests() => shop = new(work);

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(600, false)]
    [InlineData(1500, true)]
    public async Task Stock_that_a_suppliers_order_may_be_meant_to_last_is_no_overstock(int stock, bool isFlagged)
    {
        var mill = new Wholesale(work);

        JsonElement plan = await mill.Plan(
                mill.FirstFolder(stock, Wholesale.Suppliers("delivery_cost", "500")),
                "--json"
            )
            .Json();

        Assert.Equal(3, plan.Array("orders").Length);
        Assert.All(plan.Array("orders"), order => Assert.Equal(isFlagged, order.TryGetProperty("alert", out _)));
    }

    [Fact]
    public async Task A_minimum_that_is_met_anyway_changes_no_order()
    {
        Outcome alone = await new Wholesale(work, work.PathOf("alone.db")).Start(stock: 15);
        Outcome joint = await shop.Start(stock: 15, Suppliers("min_value", "20"));

        Assert.True(Total(alone, "value") > 20);
        Assert.Equal(alone.Output, joint.Output);
    }

    [Fact]
    public async Task An_order_is_raised_to_its_minimum_in_whole_packs_and_is_then_on_its_way()
    {
        Outcome first = await shop.Start(stock: 15, Suppliers("min_value", "600"));

        Assert.InRange(Total(first, "value"), 600, 720);
        Assert.All(Skus, sku => Assert.Equal(0, first.Number("quantity", sku) % 6));
        Assert.Contains("Raised from", first.Text("notes", "A"));
        Assert.Equal(FirstNumber, first.Text("purchase_order", "A"));

        Outcome next = await shop.Next(1);
        Assert.Equal(Total(first, "quantity"), Total(next, "in_transit"));
        Assert.Equal((0, ""), (Total(next, "quantity"), next.Text("purchase_order", "A")));
    }

    [Theory]
    [InlineData("min_value", "600", "until more is needed to reach the supplier's minimum")]
    [InlineData("delivery_cost", "50", "until the supplier's order is worth its delivery")]
    public async Task An_order_that_can_wait_is_held_back_and_says_why(string term, string value, string why)
    {
        (string, string) stock = SteadyShop.Stock("A,33\nB,90\nC,90\n");
        Outcome plan = await shop.Start(stock: 0, stock, Suppliers(term, value));

        Assert.Equal(0, Total(plan, "quantity"));
        Assert.True(plan.Number("need", "A") > 0);
        Assert.Contains(why, plan.Text("notes", "A"));
    }

    [Fact]
    public async Task Empty_shelves_are_filled_even_where_the_policy_asks_for_more_than_pays()
    {
        const string Level = "6,2,0.4,1,base-stock,80";
        string items =
            "sku,supplier,lead_time,unit_cost,holding_cost,lost_sale_cost,policy,policy_parameter\n"
            + string.Concat(Skus.Select(sku => $"{sku},Mill,{Level}\n"));
        Outcome plan = await shop.Start(stock: 0, ("items.csv", items), Suppliers("delivery_cost", "3"));

        Assert.Equal(3 * 80, Total(plan, "quantity"));
    }

    [Fact]
    public async Task A_minimum_is_never_reached_with_goods_that_will_not_sell()
    {
        Outcome plan = await shop.Start(stock: 15, Suppliers("min_value", "30000"));

        Assert.Equal(0, Total(plan, "quantity"));
        Assert.Contains(plan.Warnings, warning => warning.Contains("no order of goods that will sell"));
    }

    [Fact]
    public async Task What_is_added_stays_within_the_shelf_and_leaves_out_what_has_ended()
    {
        const string Items = """
            sku,supplier,lead_time,unit_cost,holding_cost,lost_sale_cost,max_stock
            A,Mill,2,2,0.02,1,
            B,Mill,2,2,0.02,1,40
            C,Mill,2,2,0.02,1,
            """;
        IEnumerable<string> ended = Enumerable.Range(FirstDay, 400).Select(day => $"C,{SteadyShop.Iso(day)},0\n");
        (string, string) forecasts = ("forecasts.csv", "sku,date,mean\n" + string.Concat(ended));
        Outcome plan = await shop.Start(stock: 15, ("items.csv", Items), forecasts, Suppliers("min_value", "600"));

        Assert.True(Total(plan, "value") >= 600);
        Assert.InRange(plan.Number("quantity", "B"), 30, 40);
        Assert.Equal(0, plan.Number("quantity", "C"));
    }

    [Fact]
    public async Task An_order_near_free_delivery_is_made_up_to_it()
    {
        await shop.Start(stock: 15, Suppliers("delivery_cost,free_over", "80,500"));

        JsonElement order = await shop.Order();
        Assert.InRange(order.Number("value"), 500, 700);
        Assert.Equal(0, order.Number("deliveryCost"));
    }

    [Fact]
    public async Task Dear_trucks_go_full_and_no_more_go_than_are_allowed()
    {
        await shop.Start(stock: 15, Suppliers("delivery_cost,truck_size", "40,120"));
        Assert.Equal(1, (await shop.Order()).Number("truckFill"));

        var other = new Wholesale(work, work.PathOf("small.db"));
        Outcome cut = await other.Start(stock: 0, Suppliers("truck_size,max_trucks", "12,2"));
        Assert.Equal(24, Total(cut, "quantity"));
        Assert.Contains(cut.Rows, row => row["notes"].Contains("since the truck is full"));
    }

    [Fact]
    public async Task An_override_stands_and_the_order_shows_that_it_misses_the_minimum()
    {
        await shop.Start(stock: 15, Suppliers("min_value", "600"));
        Outcome again = await shop.Plan(work.Folder(("overrides.csv", "date,sku,quantity\n2025-04-28,A,6\n")));

        Assert.Equal(6, again.Number("quantity", "A"));
        Assert.False((await shop.Order()).Flag("meetsMinimum"));
        Assert.Contains(again.Warnings, warning => warning.Contains("do not reach their supplier's minimum"));

        Outcome replanned = await shop.Plan(work.Folder(Stock(15)), "--replan");
        Assert.Equal(6, replanned.Number("quantity", "A"));
        Assert.True((await shop.Order()).Flag("meetsMinimum"));
        Assert.Equal(Total(replanned, "quantity"), Total(await shop.Next(1), "in_transit"));
    }

    [Fact]
    public async Task A_budget_cuts_what_earns_least_for_its_price()
    {
        const string Items = """
            sku,lead_time,unit_cost,holding_cost,lost_sale_cost
            A,2,2,0.02,5
            B,2,2,0.02,0.2
            C,2,,0.02,1
            """;
        string folder = shop.FirstFolder(stock: 20, ("items.csv", Items));
        Outcome free = await shop.Plan(folder);
        Outcome cut = await shop.Plan(folder, "--replan", "--budget", "30");

        Assert.True(free.Number("value", "A") + free.Number("value", "B") > 40);
        Assert.Equal(30, cut.Number("value", "A") + cut.Number("value", "B"));
        Assert.True(cut.Number("quantity", "A") > 2 * cut.Number("quantity", "B"));
        Assert.Contains("to keep within the budget", cut.Text("notes", "B"));
        Assert.Equal(free.Number("quantity", "C"), cut.Number("quantity", "C"));
        Assert.Contains(cut.Warnings, warning => warning.Contains("outside the budget"));

        Outcome ample = await shop.Plan(folder, "--replan", "--budget", "1000");
        Assert.Equal(free.Output, ample.Output);
        Assert.Contains((await shop.Plan(folder, "--budget", "5")).Warnings, warning =>
            warning.Contains("another budget")
        );
    }

    [Fact]
    public async Task A_budget_below_a_minimum_holds_the_whole_order_back()
    {
        Outcome plan = await shop.Plan(shop.FirstFolder(stock: 15, Suppliers("min_value", "600")), "--budget", "500");

        Assert.Equal(0, Total(plan, "quantity"));
        Assert.Contains("to keep within the budget", plan.Text("notes", "A"));
    }

    [Fact]
    public async Task A_sku_that_fails_does_not_hold_up_its_suppliers_order()
    {
        await shop.Start(stock: 40, Suppliers("min_value", "100"));
        await WithStore(work.Store, session =>
            session.ExecuteAsync("UPDATE grain_state SET payload = $1 WHERE grain_key = 'sku:1:B::'", "{"u8.ToArray())
        );

        Outcome next = await shop.Next(1, Stock(5), ("open_orders.csv", "sku,quantity,due\n"));
        Assert.Contains("no new order for 'B'", next.Errors);
        Assert.Equal(["A", "C"], Rows(next.Output).Select(row => row["sku"]));
        Assert.True((await shop.Order("PO-20250429-1")).Number("value") >= 100);
    }

    [Fact]
    public async Task A_suppliers_lead_time_and_order_days_hold_for_items_without_their_own()
    {
        const string Items = "sku,supplier,lead_time,order_days\nA,Mill,,\nB,Mill,1,Mon\nC,Mill,,\n";
        Outcome first = await shop.Start(
            stock: 15,
            ("items.csv", Items),
            Suppliers("lead_time,order_days", "3d,Mon Thu")
        );
        Assert.Equal(("2025-05-01", 3), (first.Text("due", "A"), first.Number("cover", "A")));
        Assert.Equal(("2025-04-29", 7), (first.Text("due", "B"), first.Number("cover", "B")));

        Outcome changed = await shop.Plan(work.Folder(Suppliers("lead_time,order_days", "1w,")), "--replan");
        Assert.Equal(("2025-05-05", 1), (changed.Text("due", "A"), changed.Number("cover", "A")));
        Assert.Equal(("2025-04-29", 7), (changed.Text("due", "B"), changed.Number("cover", "B")));
    }

    [Fact]
    public async Task Each_location_has_its_own_order_and_may_have_its_own_terms()
    {
        string folder = work.Folder(
            ("items.csv", "sku,location,supplier,lead_time,unit_cost,price\nA,N,Mill,2,2,3\nA,S,Mill,2,2,3\n"),
            (
                "sales.csv",
                "date,sku,location,quantity\n" + SteadyShop.Rows("{0},A,N,{1}") + SteadyShop.Rows("{0},A,S,{1}")
            ),
            ("suppliers.csv", "supplier,location,min_value,approve\nMill,,200,yes\nMill,S,900,\n")
        );
        JsonElement[] orders = (await shop.Plan(folder, "--json").Json()).Array("purchaseOrders");

        Assert.Equal(
            [("N", 200, "draft"), ("S", 900, "draft")],
            orders.Select(order => (order.Text("location"), order.Integer("minValue"), order.Text("state")))
        );
        Assert.All(orders, order => Assert.InRange(order.Number("value") / order.Number("minValue"), 1, 1.5));
    }

    [Theory]
    [InlineData("min_value", "-5", "must not be negative")]
    [InlineData("min_value", "lots", "min_value")]
    [InlineData("max_trucks", "2", "needs a truck_size too")]
    [InlineData("truck_size,max_trucks", "10,1.5", "whole number")]
    [InlineData("approve", "maybe", "is not true or false")]
    [InlineData("min_value", "5\nMill,6", "already on line 2")]
    public async Task Bad_terms_are_refused(string columns, string values, string cause)
    {
        Outcome refused = await shop.Start(stock: 15, Suppliers(columns, values));

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("suppliers.csv", refused.Errors);
        Assert.Contains(cause, refused.Errors);
    }

    [Fact]
    public async Task Terms_that_cannot_work_get_a_warning()
    {
        (string, string) items = ("items.csv", "sku,supplier,lead_time\nA,Mill,2\nB,Mill,2\nC,Mill,2\n");
        Outcome plan = await shop.Start(stock: 15, items, ("suppliers.csv", "supplier,min_value\nMill,500\nMil,1\n"));

        Assert.True(Total(plan, "quantity") > 0);
        Assert.Contains(plan.Warnings, warning => warning.Contains("have no unit_cost"));
        Assert.Contains(plan.Warnings, warning => warning.Contains("such as 'Mil'"));
    }

    [Theory]
    [InlineData("fp3")]
    [InlineData("base-stock")]
    [InlineData("min-max")]
    [InlineData("days-of-cover")]
    [InlineData("best-safety-stock")]
    public async Task In_a_backtest_every_policy_keeps_to_the_terms_and_pays_for_its_deliveries(string policy)
    {
        string folder = shop.FirstFolder(
            stock: 0,
            Suppliers("min_value,delivery_cost,truck_size,max_trucks", "200,7,90,2")
        );
        string file = work.PathOf("orders.csv");
        JsonElement result = (
            await Run(
                    "backtest",
                    folder,
                    "--from",
                    "2025-03-17",
                    "--policy",
                    policy,
                    "--budget",
                    "300",
                    "--orders-out",
                    file,
                    "--json"
                )
                .Json()
        )[0];

        double[] units =
        [
            .. RowsInFile(file)
                .GroupBy(row => row["date"])
                .Select(day => day.Sum(row => double.Parse(row["quantity"], null)))
                .Where(sum => sum > 0),
        ];
        Assert.InRange(units.Length, 7, 14);
        Assert.All(units, order => Assert.InRange(2 * order, 200, 300));
        Assert.Equal(7 * units.Sum(order => Math.Ceiling(order / 90)), result.Number("deliveryCost"), 6);
        Assert.Equal(
            result.Number("holdingCost") + result.Number("lostSaleCost") + result.Number("deliveryCost"),
            result.Number("cost"),
            6
        );
        Assert.InRange(result.Number("fillRate"), 0.85, 1);
    }

    [Fact]
    public async Task A_plan_and_a_backtest_settle_alike()
    {
        (string, string) terms = Suppliers("min_value,delivery_cost", "300,20");
        string file = work.PathOf("orders.csv");
        (string, string) longer = SalesFile(
            string.Concat(Skus.Select(sku => SteadyShop.Rows($"{{0}},{sku},{{1}}", 0, FirstDay + 1)))
        );
        await Run(
                "backtest",
                shop.FirstFolder(stock: 0, terms, longer),
                "--from",
                "2025-04-28",
                "--policy",
                "fp3",
                "--orders-out",
                file
            )
            .Succeeded();

        Outcome plan = await shop.Start(stock: 0, terms);
        string[] compared = ["quantity", "stockout_chance", "purchase_order"];
        Assert.Equal(
            RowsInFile(file).SelectMany(row => compared.Select(column => row[column])),
            plan.Rows.SelectMany(row => compared.Select(column => row[column]))
        );
    }
}
