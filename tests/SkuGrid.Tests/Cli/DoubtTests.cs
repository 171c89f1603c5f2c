using System.Text.Json;
using static SkuGrid.Tests.SteadyShop;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>Data that a buyer would doubt. Each doubt shows in plan, in check and in the order's notes.</summary>
public sealed class DoubtTests(Postgres postgres) : IDisposable
{
    private const string Lines = "date,receipt,sku,quantity\n";

    private static readonly string[] Settings = ["--lead-time", "2", "--holding-cost", "0.02", "--lost-sale-cost", "1"];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Clean_data_raises_no_doubt()
    {
        string folder = work.Generated(60, 200);
        Outcome plan = await work.Plan(folder);
        Assert.Empty(plan.Messages);
        Assert.DoesNotContain("warning", await Run("check", folder).Output());
    }

    [Fact]
    public async Task A_branch_without_rows_is_named_until_they_come()
    {
        (string, string) SalesAt(string rows) => ("sales.csv", "date,sku,location,quantity\n" + rows);

        await Plan(
            SalesAt(SteadyShop.Rows("{0},A,North,{1}\n{0},B,South,{1}")),
            ("stock.csv", "sku,location,on_hand\nA,North,60\nB,South,60\n")
        );
        Outcome offline = await Doubted(
            "Location 'South' has no rows for 4 day(s)",
            SalesAt(SteadyShop.Rows("{0},A,North,{1}", Days, Days + 4))
        );
        Assert.Equal(("", 60), (offline.Text("notes", "A"), offline.Number("on_hand", "B")));
        Assert.Contains("no rows", offline.Text("notes", "B"));

        Outcome mended = await work.Plan(
            work.Folder(SalesAt(SteadyShop.Rows("{0},B,South,{1}", Days, Days + 4))),
            "--replan"
        );
        Assert.Empty(mended.Warnings);
        Assert.Equal(("", mended.Number("quantity", "A")), (mended.Text("notes", "B"), mended.Number("quantity", "B")));
    }

    [Fact]
    public async Task A_sku_that_a_full_count_leaves_out_is_named_or_counted_as_zero()
    {
        await Plan(SteadyShop.Sales("A", "B", "C"), Stock("A,60\nB,60\nC,60\n"));
        (string, string)[] next = [NextDay("A", "B", "C"), Stock("A,50\nB,50\n")];
        Outcome kept = await Doubted("such as 'C', are missing from a count", next);
        Assert.Equal(50, kept.Number("on_hand", "C"));
        Assert.Contains("missing from the count", kept.Text("notes", "C"));

        Outcome zero = await work.Plan(work.Folder(next), "--replan", "--uncounted", "zero");
        Assert.Equal((0, ""), (zero.Number("on_hand", "C"), zero.Text("notes", "C")));
    }

    [Fact]
    public async Task A_sku_that_is_in_no_file_is_named_but_not_beside_a_cycle_count()
    {
        await Plan(SteadyShop.Sales("A", "B", "C"), Stock("A,60\nB,60\nC,60\n"));
        string cycleCount = work.Folder(NextDay("A", "B"), Stock("A,50\n"));
        Assert.DoesNotContain("warning", await Run("check", cycleCount, "--store", work.Store).Output());

        Outcome plan = await Doubted("such as 'C', are in none of the files", NextDay("A", "B"), Stock("A,50\nB,50\n"));
        Assert.Contains("none of the latest files", plan.Text("notes", "C"));
    }

    [Fact]
    public async Task Check_warns_of_fresh_goods_as_a_plan_does()
    {
        string folder = work.Folder(
            ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost,shelf_life,order_days\nA,1,0.1,2,2,Mon\n"),
            ("stock.csv", "sku,on_hand,expires\nA,5,2025-04-20\n"),
            SteadyShop.Sales("A")
        );
        JsonElement report = await Workspace.Run("check", folder, "--json").Json();
        string[] warnings = [.. report.Array("warnings").Select(warning => warning.GetString())];

        Outcome plan = await work.Plan(folder).Succeeded();
        Assert.Contains(warnings, warning => warning.Contains("past their date"));
        Assert.Equal(3, warnings.Count(warning => plan.Errors.Contains(warning)));
    }

    [Fact]
    public async Task Check_says_that_sales_of_one_date_need_a_period()
    {
        string folder = work.Folder(SteadyShop.Items("A"), Workspace.SalesFile("2025-04-01,A,3\n"));

        Assert.Contains("needs --period", await Workspace.Run("check", folder).Output());
        Assert.Contains("--period", (await work.Plan(folder)).Errors);
    }

    [Theory]
    [InlineData("A,\nB,50\n", "1 SKU(s), such as 'A', are new and have no count")]
    [InlineData("", "2 SKU(s), such as 'A', 'B', are new and have no count")]
    public async Task A_new_sku_without_a_count_is_said_to_start_empty(string counts, string warning)
    {
        Outcome plan = await Doubted(warning, SteadyShop.Sales("A", "B"), Stock(counts));
        Assert.Contains("No stock was given", plan.Text("notes", "A"));
    }

    [Theory]
    [InlineData(14)]
    [InlineData(28)]
    public async Task A_steady_seller_that_stopped_dead_on_an_empty_shelf_is_ordered_again(int silentDays)
    {
        string sales = SteadyShop.Rows("{0},A,{1}", 0, Days - silentDays) + SteadyShop.Rows("{0},B,{1}");
        Outcome plan = await Doubted("such as 'A', sold steadily, stopped dead", SalesFile(sales), Stock("A,0\nB,0\n"));
        Assert.Equal(plan.Number("quantity", "B"), plan.Number("quantity", "A"), 2.0);
        Assert.Contains("stopped dead", plan.Text("notes", "A"));
    }

    [Fact]
    public async Task A_row_that_lowers_an_earlier_total_is_reported()
    {
        await Plan(SteadyShop.Sales("A"), Stock("A,60\n"));
        Outcome plan = await Doubted(
            "'A' on 2025-04-27 from 7 to 1",
            SalesFile($"{Iso(Days - 1)},A,1\n{Iso(Days)},A,10\n")
        );
        Assert.Contains("from 7 to 1", plan.Text("notes"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_late_line_with_a_time_is_added_once_however_it_is_sent_again(bool onPostgres)
    {
        const string Day = "{0} 09:00,A{2},A,{1}\n{0} 17:00,B{2},A,2";
        string store = onPostgres ? postgres.NewStore() : work.Store;
        async Task<double> StockAfter(string rows)
        {
            Outcome plan = await work.Plan(
                work.Folder(("sales.csv", Lines + rows)),
                "--store",
                store,
                "--replan",
                "--date",
                Iso(Days + 1)
            );
            return plan.Number("on_hand");
        }

        await work.Plan(
            work.Folder(("sales.csv", Lines + SteadyShop.Rows(Day)), Stock("A,100\n")),
            [.. Settings, "--store", store]
        );
        string today = SteadyShop.Rows(Day, Days, Days + 1);
        string late = $"{Iso(Days)} 12:00,L1,A,5\n";
        double left = 100 - Sold(Days) - 2;
        Assert.Equal(left, await StockAfter(today));
        Assert.Equal(left - 5, await StockAfter(late));
        Assert.Equal(left - 5, await StockAfter(late));
        Assert.Equal(left - 5, await StockAfter(today));
        Assert.Equal(left - 5, await StockAfter(SteadyShop.Rows(Day) + today + late));
        Assert.Equal(left, await StockAfter($"{Iso(Days)} 12:12,L2,A,-5\n"));
    }

    [Fact]
    public async Task An_order_that_a_later_export_shows_as_cancelled_is_taken_back()
    {
        const string Header = "date,order,status,sku,quantity\n";
        string history = SteadyShop.Rows("{0} 10:00,{2},paid,A,{1}");
        await Plan(("sales.csv", Header + history), Stock("A,100\n"));
        await Plan(("sales.csv", Header + history + $"{Iso(Days)} 10:00,1,paid,A,30\n"));
        Outcome plan = await Plan(
            ("sales.csv", Header + history + $"{Iso(Days)} 10:00,1,cancelled,A,30\n{Iso(Days + 1)} 10:00,2,paid,A,10\n")
        );
        Assert.Equal(90, plan.Number("on_hand"));
    }

    [Theory]
    [InlineData("week", Days + 1, Days)]
    [InlineData("week", Days + 6, Days)]
    [InlineData("month", 62, 59)]
    public async Task An_unfinished_period_gives_the_orders_of_the_whole_ones(string period, int days, int wholeDays)
    {
        int soldSince = Total(days) - Total(wholeDays);
        string[] options = [.. Settings, "--period", period];
        string whole = work.Folder(SalesFile(SteadyShop.Rows("{0},A,{1}", 0, wholeDays)), Stock("A,100\n"));
        string unfinished = work.Folder(
            SalesFile(SteadyShop.Rows("{0},A,{1}", 0, days)),
            Stock($"A,{100 - soldSince}\n")
        );

        Outcome plan = await work.Plan(unfinished, options);
        AssertSameOrder(await work.Plan(whole, [.. options, "--store", work.PathOf("whole.db")]), plan);
        Assert.Contains("is unfinished", plan.Warnings.Single());
        Assert.Contains("unfinished", plan.Text("notes"));
        Assert.Contains("is unfinished", await Run(["check", unfinished, .. options]).Output());
    }

    [Fact]
    public async Task A_week_that_ends_on_the_last_day_that_the_shop_opens_is_whole()
    {
        IEnumerable<int> weekdays = Enumerable.Range(0, Days).Where(day => day % 7 < 5);
        string folder = work.Folder(
            SalesFile(string.Concat(weekdays.Select(day => $"{Iso(day)},A,10\n"))),
            Stock("A,9\n")
        );
        Outcome plan = await work.Plan(folder, [.. Settings, "--period", "week"]);
        Assert.Equal(Iso(Days), plan.Text("date"));
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public async Task A_day_that_ends_in_the_morning_is_left_out()
    {
        string days = Lines + SteadyShop.Rows("{0} 09:30,A{2},A,{1}\n{0} 18:00,B{2},A,40");
        Outcome plan = await Doubted(
            "The sales end early on 2025-04-28",
            ("sales.csv", days + $"{Iso(Days)} 09:30,C,A,8\n"),
            Stock("A,92\n")
        );
        AssertSameOrder(
            await work.Plan(
                work.Folder(("sales.csv", days), Stock("A,100\n")),
                [.. Settings, "--store", work.PathOf("whole.db")]
            ),
            plan
        );
    }

    [Theory]
    [InlineData(0, "is unfinished", 0)]
    [InlineData(5, "sold far less than usual", 1)]
    public async Task A_thin_last_day_is_left_out_if_it_is_today_and_else_doubted(
        int daysAgo,
        string warning,
        int daysLater
    )
    {
        DateOnly last = SkuGrid.Cli.Surroundings.Today.AddDays(-daysAgo);
        string sales = Workspace.Sales("A", $"{last.AddDays(-28):yyyy-MM-dd}", [.. Enumerable.Repeat(40.0, 28), 3]);
        Outcome plan = await Doubted(warning, SalesFile(sales), Stock("A,50\n"));
        Assert.Equal($"{last.AddDays(daysLater):yyyy-MM-dd}", plan.Text("date"));
    }

    [Fact]
    public async Task A_shop_that_is_shut_on_Sundays_and_orders_on_Mondays_plans_Monday()
    {
        (string, string) OpenDays(int from, int until) =>
            SalesFile(
                string.Concat(
                    Enumerable
                        .Range(from, until - from)
                        .Where(day => day % 7 != 6)
                        .Select(day => $"{Iso(day)},A,{Sold(day)}\n")
                )
            );
        (string, string) items = ("items.csv", "sku,order_days\nA,Mon\n");

        Outcome oneWeek = await Run(["check", work.Folder(items, OpenDays(0, 7)), .. Settings]);
        Assert.Contains("No SKU can be ordered on Sunday 2025-03-09", oneWeek.Output);

        Outcome first = await Plan(items, OpenDays(0, Days), Stock("A,70\n"));
        Outcome second = await Plan(OpenDays(Days, Days + 7), Stock("A,10\n"));
        Assert.Equal((Iso(Days), Iso(Days + 7)), (first.Text("date"), second.Text("date")));
        Assert.InRange(second.Number("quantity"), 60, 100);
        Assert.Empty(second.Warnings);
    }

    [Fact]
    public async Task An_order_after_a_bulk_sale_over_two_days_is_pointed_out()
    {
        string bulk = $"{Iso(Days - 2)},A,150\n{Iso(Days - 1)},A,150\n{Iso(Days - 1)},B,300\n";
        Outcome plan = await Doubted(
            "1 SKU(s), such as 'A', have",
            ("sales.csv", SteadyShop.Sales("A", "B").Text + bulk),
            Stock("A,30\nB,30\n")
        );
        Assert.Contains("far above the usual sales", plan.Text("notes", "A"));
        Assert.Equal("", plan.Text("notes", "B"));
    }

    [Fact]
    public async Task A_shut_day_is_not_planned_where_its_order_would_come_to_a_shut_shop()
    {
        IEnumerable<int> open = Enumerable.Range(0, Days).Where(day => day % 7 != 6);
        string folder = work.Folder(SalesFile(string.Concat(open.Select(day => $"{Iso(day)},A,{Sold(day)}\n"))));
        Outcome plan = await work.Plan(folder, "--lead-time", "7d");
        Assert.Equal(Iso(Days), plan.Text("date"));
        Assert.InRange(plan.Number("quantity"), 8, 20);
    }

    [Theory]
    [InlineData("stock_2025-04-01.csv", "sku,on_hand\nA,300\n")]
    [InlineData("stock.csv", "date,sku,on_hand\n2025-04-01,A,300\n")]
    public async Task A_count_from_before_the_last_sales_is_pointed_out(string name, string text)
    {
        Outcome plan = await Doubted("seems to be of 2025-04-01", SteadyShop.Sales("A"), (name, text));
        Assert.Contains("2025-04-01", plan.Text("notes"));
    }

    [Fact]
    public async Task Planning_daily_orders_once_a_week_is_pointed_out()
    {
        await Plan(SteadyShop.Sales("A"), Stock("A,60\n"));
        await Doubted("ordered for one day only", SalesFile(SteadyShop.Rows("{0},A,{1}", Days, Days + 7)));
    }

    [Fact]
    public async Task A_weekly_total_for_the_week_that_is_under_way_is_left_out()
    {
        DateOnly thisWeek = SkuGrid.Cli.Surroundings.Today.AddDays(-2);
        IEnumerable<string> rows = Enumerable
            .Range(0, 9)
            .Select(back => $"{thisWeek.AddDays(-7 * back):yyyy-MM-dd},A,{(back == 0 ? 30 : 70)}\n");
        Outcome plan = await Doubted("is unfinished", SalesFile(string.Concat(rows)), Stock("A,60\n"));
        Assert.Equal(70, plan.Number("forecast"), 1.0);
    }

    [Fact]
    public async Task An_export_that_begins_in_the_middle_of_an_old_day_leaves_that_day_whole()
    {
        const string Day = "{0} 09:00,A{2},A,{1}\n{0} 17:00,B{2},A,2";
        await Plan(("sales.csv", Lines + SteadyShop.Rows(Day)), Stock("A,100\n"));
        Outcome plan = await Plan(
            ("sales.csv", $"{Lines}{Iso(3)} 17:00,B4003,A,2\n" + SteadyShop.Rows(Day, 4, Days + 1))
        );
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public async Task A_code_that_a_spreadsheet_has_rounded_is_pointed_out()
    {
        Outcome plan = await Doubted(
            "a spreadsheet has damaged",
            SteadyShop.Sales("5.01235E+12"),
            Stock("5.01235E+12,9\n")
        );
        Assert.Contains("damaged", plan.Text("notes"));
    }

    [Fact]
    public async Task A_sale_that_is_voided_on_its_day_is_no_demand_and_no_stock()
    {
        await Plan(SteadyShop.Sales("A", "B"), Stock("A,25\nB,25\n"));
        string day = Iso(Days);
        Outcome plan = await Plan(
            SalesFile($"{day},A,10\n{day},A,200\n{day},A,-200\n{day},B,10\n{day},KITE,7000\n{day},KITE,-7000\n")
        );
        Assert.Equal((15, plan.Number("quantity", "B")), (plan.Number("on_hand", "A"), plan.Number("quantity", "A")));
        Assert.Equal(0, plan.Number("quantity", "KITE"));
    }

    private static (string, string) NextDay(params string[] skus) =>
        SalesFile(string.Concat(skus.Select(sku => $"{Iso(Days)},{sku},10\n")));

    private static void AssertSameOrder(Outcome expected, Outcome actual) =>
        Assert.All(["date", "quantity", "on_hand", "forecast", "forecast_sd"], column =>
            Assert.Equal(expected.Text(column), actual.Text(column))
        );

    private Task<Outcome> Plan(params (string, string)[] files) => work.Plan(work.Folder(files), Settings).Succeeded();

    /// <summary>Plans the files, once check has given the warning that the plan must give too.</summary>
    private async Task<Outcome> Doubted(string warning, params (string, string)[] files)
    {
        string folder = work.Folder(files);
        string[] store = File.Exists(work.Store) ? ["--store", work.Store] : [];
        Assert.Contains(warning, await Run(["check", folder, .. Settings, .. store]).Output());

        Outcome plan = await work.Plan(folder, Settings);
        Assert.Contains(plan.Warnings, line => line.Contains(warning, StringComparison.Ordinal));
        return plan;
    }
}
