using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

public sealed class PlanTests(Postgres postgres) : IDisposable
{
    private const string Items = "sku,lead_time,holding_cost,lost_sale_cost\n", Header = "date,sku,quantity\n";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Sqlite_postgres_and_a_repeat_give_the_same_orders_period_after_period()
    {
        string first = work.Generated(150, 60), store = postgres.NewStore();
        string second = work.Folder(("sales.csv", "date,sku,location,quantity\n2025-12-01,P00001,S001,7\n"));
        foreach (string folder in new[] { first, second })
        {
            Outcome onSqlite = await work.Plan(folder), again = await work.Plan(folder);
            Assert.Equal(150, onSqlite.Rows.Count);
            Assert.Contains(onSqlite.Rows, row => row["quantity"] != "0");
            Assert.Equal(onSqlite.Output, (await work.Plan(folder, "--store", store)).Output);
            Assert.Equal((onSqlite.Output, ""), (again.Output, again.Errors));
        }
    }

    [Fact]
    public async Task The_next_period_carries_on_from_stock_and_pipeline()
    {
        Outcome first = await work.Plan(Start("A,2,1,9\n", ("stock.csv", "sku,on_hand\nA,20\n"), ("open_orders.csv", "sku,quantity,due\nA,4,2024-01-08\nA,6,2024-01-09\n")));
        Assert.Equal(("2024-01-08", "2024-01-10", "20", "10"), first.Rows.Select(row => (row["date"], row["due"], row["on_hand"], row["in_transit"])).Single());

        Outcome second = await work.Plan(work.Folder(("sales.csv", Header + "2024-01-08,A,9\n")));
        Assert.Equal(20 + 4 - 9, second.Number("on_hand"));
        Assert.Equal(6 + first.Number("quantity"), second.Number("in_transit"));
    }

    [Fact]
    public async Task Missing_sales_draw_stock_down_as_usual_until_they_arrive()
    {
        await work.Plan(Start("A,5,1,9\n", ("stock.csv", "sku,on_hand\nA,100\n")));
        Assert.Equal(100 - 10 - 10 - 9, (await work.Plan(work.Folder(("sales.csv", Header + "2024-01-10,A,9\n")))).Number("on_hand"));
        Assert.Equal(100 - 1 - 2 - 9, (await work.Plan(work.Folder(("sales.csv", Header + Sales("A", "2024-01-08", 1, 2, 9))), "--replan")).Number("on_hand"));
    }

    [Fact]
    public async Task A_count_left_in_the_folder_is_pointed_out()
    {
        string folder = work.Generated(8, 10);
        Assert.DoesNotContain("warning", (await work.Plan(folder)).Succeeded().Errors);
        File.AppendAllText(Path.Combine(folder, "sales.csv"), "2025-12-01,P00001,S001,3,true\n");
        Assert.Contains("every count is the same as for 2025-12-01", (await work.Plan(folder)).Succeeded().Errors);
    }

    [Fact]
    public async Task A_replan_after_a_gap_longer_than_the_stock_book_books_arrivals_once()
    {
        await work.Plan(Start("A,5,1,9\n", ("stock.csv", "sku,on_hand\nA,500\n"), ("open_orders.csv", "sku,quantity,due\nA,40,2024-01-09\n")));
        string later = work.Folder(("sales.csv", Header + Sales("A", "2024-01-08", [.. Enumerable.Repeat(10.0, 40)])));
        Assert.Equal(500 + 40 - 400, (await work.Plan(later)).Number("on_hand"));
        Assert.Equal(500 + 40 - 400, (await work.Plan(later, "--replan")).Number("on_hand"));
    }

    [Fact]
    public async Task A_postponed_order_has_not_arrived()
    {
        await work.Plan(Start("A,5,1,9\n", ("stock.csv", "sku,on_hand\nA,500\n"), ("open_orders.csv", "sku,quantity,due\nA,40,2024-01-08\n")));
        Outcome next = await work.Plan(work.Folder(("sales.csv", Header + "2024-01-08,A,9\n"), ("open_orders.csv", "sku,quantity,due\nA,40,2024-01-11\n")));
        Assert.Equal((491, 40), (next.Number("on_hand"), next.Number("in_transit")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_late_receipt_is_booked_once(bool counted)
    {
        (string, string) Day(int day, string table, int quantity) => (table + ".csv", $"{Header}2024-01-{day:00},A,{quantity}\n");
        await work.Plan(Start("A,5,1,9\n", ("stock.csv", "sku,on_hand\nA,500\n"), ("open_orders.csv", "sku,quantity,due\nA,7,2024-01-08\nA,40,2024-01-09\n")));
        await work.Plan(work.Folder(Day(8, "sales", 0), Day(8, "receipts", 7)));
        await work.Plan(work.Folder(Day(9, "sales", 0), ("stock.csv", counted ? "sku,on_hand\nA,547\n" : "sku,on_hand\n")));
        Outcome after = await (counted ? work.Plan(work.Folder(Day(10, "sales", 0), Day(9, "receipts", 40))) : work.Plan(work.Folder(Day(9, "receipts", 40)), "--replan"));
        Assert.Equal((547, 0), (after.Number("on_hand"), after.Number("in_transit")));
    }

    [Fact]
    public async Task A_mistyped_year_does_not_move_the_store_on()
    {
        string typo = work.Folder(("sales.csv", Header + "2025-01-08,A,9\n"));
        await work.Plan(Start("A,2,1,9\n"));
        Assert.Contains("jump from 2024-01-07 to 2025-01-08", (await work.Plan(typo)).Errors);
        Assert.Equal("2024-01-09", (await work.Plan(work.Folder(("sales.csv", Header + "2024-01-08,A,9\n")))).Rows.Single()["date"]);
        Assert.Equal("2025-01-09", (await work.Plan(typo, "--date", "2025-01-09")).Rows.Single()["date"]);
    }

    [Fact]
    public async Task Changed_input_warns_until_a_replan_gives_what_clean_input_would()
    {
        string start = Start("A,1,1,9\n", ("stock.csv", "sku,on_hand\nA,12\n")), wrong = work.Folder(("sales.csv", Header + "2024-01-08,A,1\n")), right = work.Folder(("sales.csv", Header + "2024-01-08,A,11\n"));
        await work.Plan(start);
        Outcome issued = await work.Plan(wrong);
        foreach (int repeat in new[] { 1, 2 })
        {
            Outcome kept = await work.Plan(right);
            Assert.Equal(issued.Output, kept.Output);
            Assert.Contains("--replan", kept.Errors);
        }

        await work.Plan(start, "--store", work.PathOf("clean.db"));
        string clean = (await work.Plan(right, "--store", work.PathOf("clean.db"))).Succeeded().Output;
        Assert.NotEqual(issued.Output, clean);
        Assert.Equal(clean, (await work.Plan(right, "--replan")).Output);
        Assert.Equal(2, (await work.Plan(start, "--replan")).ExitCode);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Codes_that_look_alike_keep_their_own_state(bool onPostgres)
    {
        string[] codes = ["123", "0123", "00123", "abc", "ABC", "1E5", "100000", "a/b", "a b", "1+2", "牛乳", "x' OR 1=1 --"];
        string store = onPostgres ? postgres.NewStore() : work.Store;
        await work.Plan(
            work.Folder(("items.csv", Items + string.Concat(codes.Select(code => $"{code},3,1,9\n"))), ("stock.csv", "sku,on_hand\n" + string.Concat(codes.Select((code, i) => $"{code},{10 + i}\n")))),
            "--store", store, "--period", "day", "--date", "2024-01-08");
        Outcome next = await work.Plan(work.Folder(("sales.csv", Header + "2024-01-08,123,0\n")), "--store", store);
        Assert.All(codes.Index(), code => Assert.Equal(10 + code.Index, next.Number("on_hand", code.Item)));
    }

    [Fact]
    public async Task Bad_input_names_its_place_and_leaves_the_store_as_it_was()
    {
        string bad = work.Folder(("items.csv", Items + "B,1,1,9\n"), ("sales.csv", Header + "2024-01-08,A,3\n2024-01-08,B,three\n"));
        Assert.Equal(2, (await work.Plan(bad)).ExitCode);
        Assert.False(File.Exists(work.Store));

        await work.Plan(Start("A,2,1,9\n"));
        byte[] before = File.ReadAllBytes(work.Store);
        Assert.Equal(new(2, "", "error: sales.csv, line 3, column quantity: 'three' is not a number.\n"), await work.Plan(bad));

        // This one shows only against the store.
        Outcome incomplete = await work.Plan(work.Folder(("items.csv", "sku,lead_time\nA,5\nB,1\n"), ("sales.csv", Header + "2024-01-08,A,3\n")));
        Assert.Equal(2, incomplete.ExitCode);
        Assert.Contains("items.csv, line 3, column holding_cost", incomplete.Errors);
        Assert.Equal(before, File.ReadAllBytes(work.Store));
    }

    [Fact]
    public async Task One_sku_that_fails_is_named_and_does_not_stop_the_others()
    {
        await work.Plan(Start("A,2,1,9\nB,2,1,9\n"));
        await WithStore(work.Store, session => session.ExecuteAsync("UPDATE grain_state SET payload = $1 WHERE grain_key LIKE '%:B:%'", "{broken"u8.ToArray()));
        Outcome next = await work.Plan(work.Folder(("sales.csv", Header + "2024-01-08,A,9\n")));
        Assert.Equal(1, next.ExitCode);
        Assert.Contains("no new order for 'B'", next.Errors);
        Assert.Equal("A", Rows(next.Output).Single()["sku"]);
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("INT")]
    public async Task An_interrupted_tick_ends_with_the_same_orders(string signal)
    {
        string folder = work.Generated(2500, 14);
        using var undisturbed = new ChildProcess(["plan", folder, "--store", work.PathOf("other.db")]);
        using var interrupted = new ChildProcess(["plan", folder, "--store", work.Store]);
        await interrupted.UntilLogged("[#####");
        interrupted.Signal(signal);
        Assert.NotEqual(0, (await interrupted.Exited()).ExitCode);
        Assert.InRange(await WithStore(work.Store, session => session.SingleAsync("SELECT done FROM runs", row => row.GetInt32(0))), 1, 2499);
        Assert.Equal((await undisturbed.Exited()).Succeeded().Output, (await work.Plan(folder)).Output);
    }

    [Fact]
    public async Task Daily_rows_are_summed_into_weeks_however_they_arrive()
    {
        string items = Items + "A,1,1,9\n";
        double[] days = [.. Enumerable.Range(0, 21).Select(day => (double)(day % 5))];
        await work.Plan(work.Folder(("items.csv", items), ("sales.csv", Header + Sales("A", "2024-01-01", days[..17]))), "--period", "week");
        Outcome daily = await work.Plan(work.Folder(("sales.csv", Header + Sales("A", "2024-01-18", days[17..]))), "--replan");
        Outcome weekly = await work.Plan(work.Folder(("items.csv", items), ("sales.csv", "sku,2024-01-01,2024-01-08,2024-01-15\nA,11,15,14\n")), "--store", work.PathOf("weekly.db"));
        Assert.Equal("2024-01-22", weekly.Rows.Single()["date"]);
        Assert.Equal(weekly.Output, daily.Output);
    }

    [Fact]
    public async Task Solve_reports_the_order_for_a_state()
    {
        // With a fair coin for demand and 1 unit on hand, ordering nothing serves the next period 3 times in 4.
        async Task<double> Order(string target) => (await Run(
            "solve", "--demand", "table", "--probabilities", "0.5,0.5", "--lead-time", "1", "--holding-cost", "1", "--lost-sale-cost", "9", "--policy", "fp3", "--target", target, "--state", "1", "--json"))
            .Json[0].GetProperty("order").GetDouble();
        Assert.Equal((0, 1), (await Order("0.74"), await Order("0.76")));
    }

    [Theory]
    [InlineData("--demand poisson --mean 5 --sd 9", "--sd")]
    [InlineData("--demand poisson --mean NaN", "--mean")]
    [InlineData("--demand negative-binomial --mean 9 --sd 1", "--sd")]
    [InlineData("--demand poisson --mean 5 --state 1,2,3", "--state")]
    [InlineData("--demand poisson --mean 5 --policy fp3 --target 1.5", "--target")]
    [InlineData("--demand poisson --mean 5 --fill-rate 0.9", "exactly one")]
    public async Task Solve_refuses_what_makes_no_sense(string options, string named)
    {
        Outcome refused = await Run(["solve", "--lead-time", "2", "--holding-cost", "1", "--lost-sale-cost", "9", .. options.Split(' ')]);
        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains(named, refused.Errors);
    }

    private string Start(string items, params (string, string)[] more) =>
        work.Folder([("items.csv", Items + items), ("sales.csv", Header + Sales("A", "2024-01-01", 8, 12, 9, 11, 10, 7, 13)), .. more]);
}
