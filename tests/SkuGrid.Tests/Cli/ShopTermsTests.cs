using SkuGrid.Planning.Time;
using static SkuGrid.Tests.SteadyShop;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>Days, costs and prices, and codes that differ from file to file or change.</summary>
public sealed class ShopTermsTests(Postgres postgres) : IDisposable
{
    private static readonly string[] LeadTime = ["--lead-time", "3d"];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("3", 3, 3, 3)]
    [InlineData("1.2", 2, 2, 2)]
    [InlineData("14d", 14, 2, 1)]
    [InlineData("10 days", 10, 2, 1)]
    [InlineData("31d", 31, 5, 1)]
    [InlineData("7-10 Days", 10, 2, 1)]
    [InlineData("1,5 weeks", 11, 2, 1)]
    [InlineData("10wd", 14, 2, 1)]
    [InlineData("3 business days", 5, 1, 1)]
    [InlineData("2m", 61, 9, 2)]
    public void A_time_is_rounded_up_to_whole_periods(string text, int days, int weeks, int months)
    {
        Duration time = Duration.Parse(text).Value;
        PeriodKind[] kinds = [PeriodKind.Day, PeriodKind.Week, PeriodKind.Month];
        Assert.Equal([days, weeks, months], kinds.Select(kind => time.Periods(new(kind))));
        Assert.Equal(time, Duration.Parse(time.ToString()));
    }

    [Theory]
    [InlineData("Lead Time (days)", "14")]
    [InlineData("lead_time_days", "10")]
    [InlineData("Lead time in working days", "10")]
    [InlineData("lead_time", "2 weeks")]
    [InlineData("Lead Time (days)", "2w")]
    public async Task A_lead_time_has_the_unit_of_its_cell_or_header(string header, string cell)
    {
        string folder = work.Folder(SteadyShop.Sales("A"), ("items.csv", $"sku,{header}\nA,{cell}\n"));
        Outcome plan = await work.Plan(folder, "--period", "week");
        Assert.Equal(Iso(Days + 14), plan.Text("due"));
    }

    // A week of a unit that costs 36.525, at 20% a year, is 0.14.
    [Fact]
    public async Task Cost_price_and_a_rate_order_as_the_costs_that_follow_from_them()
    {
        Task<Outcome> Plan(string items, params string[] options) =>
            work.Plan(
                work.Folder(SteadyShop.Sales("A"), ("items.csv", items)),
                [.. options, .. LeadTime, "--period", "week", "--store", work.PathOf($"{items.Length}.db")]
            );

        Outcome derived = await Plan("sku,name,unit_cost,price\nA,=Teapot,36.525,40.525\n", "--holding-rate", "20%");
        Outcome given = await Plan("sku,holding_cost,lost_sale_cost\nA,0.14,4\n");
        Assert.Equal(
            (given.Text("quantity"), given.Text("target")),
            (derived.Text("quantity"), derived.Text("target"))
        );
        Assert.Equal("'=Teapot", derived.Text("name"));
        Assert.Equal(derived.Number("quantity") * 36.525, derived.Number("value"), 0.006);
        Assert.Equal("", given.Text("value"));
    }

    [Fact]
    public async Task Sales_and_a_lead_time_are_enough_and_aim_at_95_percent()
    {
        string folder = work.Folder(SteadyShop.Sales("A"));
        Outcome assumed = await work.Plan(folder, LeadTime);
        Outcome given = await work.Plan(
            folder,
            "--lead-time",
            "3",
            "--holding-cost",
            "1",
            "--fill-rate",
            "95%",
            "--store",
            work.PathOf("given.db")
        );
        Assert.Equal(given.Succeeded().Output, assumed.Output);
        Assert.Contains("fill rate of 95%", assumed.Errors);
    }

    [Theory]
    [InlineData("Unit price,Unit cost", "2.50,1.00")]
    [InlineData("Price,Cost", "{3},{1}")]
    [InlineData("Net sales,COGS", "{3},{1}")]
    public async Task Names_and_money_come_from_the_sales_whether_for_a_unit_or_a_line(string headers, string cells)
    {
        string folder = work.Folder(
            ("till.csv", $"Date,Code,Product name,Qty,{headers}\n" + SteadyShop.Rows("{0},A,Teapot,{1}," + cells))
        );
        Outcome plan = await work.Plan(folder, LeadTime);
        Assert.Equal(("Teapot", plan.Number("quantity")), (plan.Text("name"), plan.Number("value")));
        Assert.Contains("margin of price over unit cost", plan.Errors);
    }

    [Theory]
    [InlineData("Harbour\u00A0Mug", "Harbour Mug", "Harbour Mug")]
    [InlineData("Harbour Mug", "Harbour  Mug", "Harbour Mug")]
    [InlineData("40017", "'40017", "40017")]
    public async Task Stray_spaces_and_apostrophes_do_not_part_a_sku_from_its_stock(
        string sold,
        string counted,
        string code
    )
    {
        Outcome plan = await work.Plan(work.Folder(SteadyShop.Sales(sold), Stock($"{counted},500\n")), LeadTime);
        Assert.Equal((code, 500, 0), (plan.Text("sku"), plan.Number("on_hand"), plan.Number("quantity")));
    }

    [Fact]
    public async Task Codes_that_the_store_holds_apart_stay_apart()
    {
        string[] codes = ["17", "'17"];
        await work.Plan(work.Folder(SteadyShop.Sales(codes), ("items.csv", "sku,lead_time\n17,1\n'17,1\n")))
            .Succeeded();
        Outcome next = await work.Plan(work.Folder(SalesFile($"{Iso(Days)},17,1\n"), Stock("17,5\n'17,70\n")));
        Assert.Equal([5, 70], codes.Select(code => next.Number("on_hand", code)));
    }

    [Fact]
    public async Task Exports_with_and_without_locations_or_codes_are_brought_together()
    {
        string folder = work.Folder(
            ("till.csv", "Date,Store,Item,Qty\n" + SteadyShop.Rows("{0},North,Teapot,{1}\n{0},South,Teapot,{1}")),
            ("products.csv", "SKU,Name,Cost\nT1,Teapot,2\nT2,Never sold,3\n"),
            ("inventory.csv", "SKU,Store,On hand\nT1,NORTH,500\nT1,SOUTH,0\n")
        );
        Outcome plan = await work.Plan(folder, LeadTime);
        Assert.Equal(
            [("T1", "North", "500"), ("T1", "South", "0")],
            plan.Rows.Select(row => (row["sku"], row["location"], row["on_hand"]))
        );
        Assert.NotEqual("0", plan.Rows[1]["value"]);
    }

    [Fact]
    public async Task Incoming_stock_counts_as_on_its_way_but_not_beside_the_order_that_it_is()
    {
        (string, string) Inventory(int incoming) => ("stock.csv", $"sku,on_hand,incoming\nA,0,{incoming}\n");
        Outcome first = await work.Plan(work.Folder(SteadyShop.Sales("A"), Inventory(200)), "--lead-time", "6");
        Outcome next = await work.Plan(work.Folder(SalesFile($"{Iso(Days)},A,0\n"), Inventory(200)));
        Outcome cancelled = await work.Plan(work.Folder(SalesFile($"{Iso(Days + 1)},A,0\n"), Inventory(0)));
        Assert.Equal(0, cancelled.Number("in_transit"));
        Assert.All([first, next], plan => Assert.Equal((200, 0), (plan.Number("in_transit"), plan.Number("quantity"))));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task A_sku_that_replaces_another_carries_on_as_that_would_have(bool inAReplan, bool onPostgres)
    {
        string store = onPostgres ? postgres.NewStore() : work.Store;
        string control = work.PathOf("control.db");
        async Task Both(string code, string[] options, Func<string, (string, string)[]> files)
        {
            Outcome expected = await work.Plan(
                work.Folder([.. files("OLD").Where(file => file.Item1 != "items.csv")]),
                [.. options, "--store", control]
            );
            Outcome actual = await work.Plan(work.Folder(files(code)), [.. options, "--store", store]);
            Assert.All(["quantity", "on_hand", "in_transit", "forecast"], column =>
                Assert.Equal(expected.Text(column), actual.Text(column))
            );
            Assert.Equal(code, actual.Text("sku"));
        }

        (string, string) replaces = ("items.csv", "sku,replaces,lead_time\nNEW,OLD,3\n");
        (string, string) Day(int day, string code) => SalesFile($"{Iso(Days + day)},{code},9\n");
        await Both("OLD", LeadTime, code => [SteadyShop.Sales(code), Stock($"{code},40\n")]);
        await Both("OLD", [], code => [Day(0, code)]);
        if (inAReplan)
            await Both("NEW", ["--replan"], _ => [Day(0, "OLD"), replaces]);
        await Both("NEW", [], code => [Day(1, code), replaces]);
        await Both("NEW", [], _ => [Day(2, "OLD")]);
        await Both("NEW", [], code => [Day(3, code)]);
    }

    [Theory]
    [InlineData("items.csv", "sku,active\nOLD,true\n")]
    [InlineData("products.csv", "sku,name,status\nOLD,Tea,active\n")]
    public async Task A_replaced_sku_is_not_ordered_again_when_a_list_names_it_alone(string file, string text)
    {
        (string, string) archived = ("products.csv", "sku,name,status\nOLD,Tea,archived\n");
        await work.Plan(work.Folder(SteadyShop.Sales("OLD"), archived), LeadTime).Succeeded();
        (string, string) replaces = ("items.csv", "sku,replaces,lead_time\nNEW,OLD,3\n");
        await work.Plan(work.Folder(SalesFile($"{Iso(Days)},NEW,9\n"), replaces)).Succeeded();

        Outcome plan = await work.Plan(work.Folder(SalesFile($"{Iso(Days + 1)},NEW,9\n"), (file, text)));
        Assert.Equal("NEW", Assert.Single(plan.Rows)["sku"]);
    }

    [Theory]
    [InlineData("kg", "500,g", "8000,g", 8)]
    [InlineData("g", "", "8,kg", 8000)]
    [InlineData("6-pack", "1,each", "48,each", 8)]
    [InlineData("each", "1,case of 24", "2,case of 24", 48)]
    public async Task A_product_keeps_the_unit_of_its_first_sales(
        string unit,
        string sold,
        string counted,
        double stock
    )
    {
        const string Header = "date,sku,quantity,unit\n";
        await work.Plan(
                work.Folder(("sales.csv", Header + SteadyShop.Rows("{0},A,{1}," + unit + "\n{0},B,1,each"))),
                LeadTime
            )
            .Succeeded();
        string rows = $"{Iso(Days)},B,1,each\n" + (sold.Length > 0 ? $"{Iso(Days)},A,{sold}\n" : "");
        Outcome plan = await work.Plan(
            work.Folder(("sales.csv", Header + rows), ("stock.csv", $"sku,on_hand,unit\nA,{counted}\n"))
        );
        Assert.Equal(stock, plan.Number("on_hand", "A"));
    }

    [Fact]
    public async Task A_product_list_gives_days_and_its_archived_products_get_no_order_until_they_return()
    {
        Task<Outcome> Plan(string status) =>
            work.Plan(
                work.Folder(
                    SteadyShop.Sales("A", "B"),
                    ("products.csv", $"SKU,Lead time,Status\nA,14,{status}\nB,14,active\n")
                ),
                "--period",
                "week",
                "--replan"
            );

        Assert.Equal(Iso(Days + 14), (await Plan("archived")).Text("due"));
        Assert.Equal(2, (await Plan("active")).Rows.Count);
    }

    [Fact]
    public async Task A_code_that_was_renamed_with_its_history_is_ordered_once()
    {
        await work.Plan(work.Folder(SteadyShop.Sales("OLD"), Stock("OLD,40\n")), LeadTime).Succeeded();
        Outcome plan = await work.Plan(
            work.Folder(SalesFile(SteadyShop.Rows("{0},NEW,{1}", 0, Days + 1)), Stock("NEW,27\n"))
        );
        Assert.Equal(("NEW", 27), (plan.Text("sku"), plan.Number("on_hand")));
        Assert.Equal(10, plan.Number("forecast"), 0.7);
        Assert.Contains("'NEW' has the sales of 'OLD'", plan.Warnings.Single());
    }

    [Theory]
    [InlineData(0, 10, 1)]
    [InlineData(14, 2, 1)]
    public async Task A_new_sku_borrows_demand_until_its_own_takes_over(int ownDays, double forecast, double within)
    {
        string others = string.Concat(
            Enumerable.Range(0, 5).Select(sku => SteadySales($"BIG{sku}", Iso(0), 300, Days))
        );
        string own = SteadySales("NEW", Iso(Days - ownDays), 2, ownDays);
        string folder = work.Folder(
            SalesFile(SteadyShop.Rows("{0},A,{1}") + others + own),
            ("items.csv", "sku,like\nNEW,A\n"),
            Stock("A,9\nNEW,9\n")
        );
        Outcome plan = await work.Plan(folder, LeadTime);
        Assert.Equal(forecast, plan.Number("forecast", "NEW"), within);

        string orders = work.PathOf("replayed.csv");
        await Run(["backtest", folder, .. LeadTime, "--from", Iso(Days - 1), "--policy", "fp3", "--orders-out", orders])
            .Succeeded();
        Assert.Equal(forecast, new Outcome(0, File.ReadAllText(orders), "").Number("forecast", "NEW"), within);
    }
}
