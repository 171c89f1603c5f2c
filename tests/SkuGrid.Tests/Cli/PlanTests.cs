using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

public sealed class PlanTests(Postgres postgres) : IDisposable
{
    private const string ItemsHeader = "sku,lead_time,holding_cost,lost_sale_cost\n";

    private const int SkusOfALongTick = 2500;

    // Computed once for all signals.
    private static readonly Lazy<Task<string>> UndisturbedOrders = new(PlanALongTickUndisturbed);

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Sqlite_postgres_and_a_repeat_give_the_same_orders_period_after_period()
    {
        string store = postgres.NewStore();
        string[] folders = [work.Generated(150, 60), work.DayAfterGenerated()];
        foreach (string folder in folders)
        {
            Outcome onSqlite = await work.Plan(folder);
            Outcome again = await work.Plan(folder);
            Outcome onPostgres = await work.Plan(folder, "--store", store);
            Assert.Equal(150, onSqlite.Rows.Count);
            Assert.Contains(onSqlite.Rows, row => row["quantity"] != "0");
            Assert.Equal(onSqlite.Output, onPostgres.Output);
            Assert.Equal(onSqlite.Output, again.Output);
            Assert.Equal(onSqlite.Messages, again.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        }
    }

    [Fact]
    public async Task The_next_period_carries_on_from_stock_and_pipeline()
    {
        Outcome first = await work.Plan(
            FirstWeek("A,2,1,9\n", Stock(20), OpenOrders("A,4,2024-01-08\nA,6,2024-01-09\n"))
        );
        Dictionary<string, string> order = first.Rows.Single();
        Assert.Equal(("2024-01-08", "2024-01-10"), (order["date"], order["due"]));
        Assert.Equal(("20", "10"), (order["on_hand"], order["in_transit"]));

        Outcome second = await work.Plan(SalesFolder("2024-01-08,A,9\n"));
        Assert.Equal(20 + 4 - 9, second.Number("on_hand"));
        Assert.Equal(6 + first.Number("quantity"), second.Number("in_transit"));
    }

    [Fact]
    public async Task Missing_sales_draw_stock_down_as_usual_until_they_arrive()
    {
        await work.Plan(FirstWeek("A,5,1,9\n", Stock(100)));
        Outcome twoDaysMissing = await work.Plan(SalesFolder("2024-01-10,A,9\n"));
        Assert.Equal(100 - 10 - 10 - 9, twoDaysMissing.Number("on_hand"));
        Outcome complete = await work.Plan(SalesFolder(Sales("A", "2024-01-08", 1, 2, 9)), "--replan");
        Assert.Equal(100 - 1 - 2 - 9, complete.Number("on_hand"));
    }

    [Fact]
    public async Task A_count_left_in_the_folder_is_pointed_out()
    {
        string folder = work.Generated(8, 10);
        Outcome first = await work.Plan(folder).Succeeded();
        Assert.DoesNotContain("warning", first.Errors);

        File.AppendAllText(Path.Combine(folder, "sales.csv"), "2025-12-01,P00001,S001,3,true\n");
        Outcome next = await work.Plan(folder).Succeeded();
        Assert.Contains("every count is the same as for 2025-12-01", next.Errors);
    }

    [Fact]
    public async Task A_replan_after_a_gap_longer_than_the_stock_book_books_arrivals_once()
    {
        await work.Plan(FirstWeek("A,5,1,9\n", Stock(500), OpenOrders("A,40,2024-01-09\n")));
        string later = SalesFolder(SteadySales("A", "2024-01-08", quantity: 10, days: 40));
        Outcome plan = await work.Plan(later);
        Assert.Equal(500 + 40 - 400, plan.Number("on_hand"));
        Outcome replan = await work.Plan(later, "--replan");
        Assert.Equal(500 + 40 - 400, replan.Number("on_hand"));
    }

    [Fact]
    public async Task A_postponed_order_has_not_arrived()
    {
        await work.Plan(FirstWeek("A,5,1,9\n", Stock(500), OpenOrders("A,40,2024-01-08\n")));
        Outcome next = await work.Plan(work.Folder(SalesFile("2024-01-08,A,9\n"), OpenOrders("A,40,2024-01-11\n")));
        Assert.Equal((491, 40), (next.Number("on_hand"), next.Number("in_transit")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_late_receipt_is_booked_once(bool counted)
    {
        static (string, string) NoSales(int day) => SalesFile($"2024-01-{day:00},A,0\n");
        static (string, string) Received(int day, int quantity) =>
            ("receipts.csv", $"date,sku,quantity\n2024-01-{day:00},A,{quantity}\n");

        await work.Plan(FirstWeek("A,5,1,9\n", Stock(500), OpenOrders("A,7,2024-01-08\nA,40,2024-01-09\n")));
        await work.Plan(work.Folder(NoSales(8), Received(8, 7)));
        await work.Plan(work.Folder(NoSales(9), counted ? Stock(547) : ("stock.csv", "sku,on_hand\n")));
        Outcome after = counted
            ? await work.Plan(work.Folder(NoSales(10), Received(9, 40)))
            : await work.Plan(work.Folder(Received(9, 40)), "--replan");
        Assert.Equal((547, 0), (after.Number("on_hand"), after.Number("in_transit")));
    }

    [Fact]
    public async Task A_mistyped_year_does_not_move_the_store_on()
    {
        string typo = SalesFolder("2025-01-08,A,9\n");
        await work.Plan(FirstWeek("A,2,1,9\n"));

        Outcome refused = await work.Plan(typo);
        Assert.Contains("jump from 2024-01-07 to 2025-01-08", refused.Errors);
        Outcome mended = await work.Plan(SalesFolder("2024-01-08,A,9\n"));
        Assert.Equal("2024-01-09", mended.Rows.Single()["date"]);
        Outcome insisted = await work.Plan(typo, "--date", "2025-01-09");
        Assert.Equal("2025-01-09", insisted.Rows.Single()["date"]);
    }

    [Fact]
    public async Task Changed_input_warns_until_a_replan_gives_what_clean_input_would()
    {
        string start = FirstWeek("A,1,1,9\n", Stock(12));
        string wrong = SalesFolder("2024-01-08,A,1\n");
        string right = SalesFolder("2024-01-08,A,11\n");
        await work.Plan(start);
        Outcome issued = await work.Plan(wrong);
        for (int repeat = 0; repeat < 2; repeat++)
        {
            Outcome kept = await work.Plan(right);
            Assert.Equal(issued.Output, kept.Output);
            Assert.Contains("--replan", kept.Errors);
        }

        string cleanStore = work.PathOf("clean.db");
        await work.Plan(start, "--store", cleanStore);
        string clean = await work.Plan(right, "--store", cleanStore).Output();
        Assert.NotEqual(issued.Output, clean);
        Assert.Equal(clean, await work.Plan(right, "--replan").Output());
        Outcome ofAnEarlierDay = await work.Plan(start, "--replan");
        Assert.Equal(2, ofAnEarlierDay.ExitCode);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Codes_that_look_alike_keep_their_own_state(bool onPostgres)
    {
        string[] codes =
        [
            "123",
            "0123",
            "00123",
            "abc",
            "ABC",
            "1E5",
            "100000",
            "a/b",
            "a b",
            "1+2",
            "牛乳",
            "x' OR 1=1 --",
        ];
        string items = ItemsHeader + string.Concat(codes.Select(code => $"{code},3,1,9\n"));
        string stock = "sku,on_hand\n" + string.Concat(codes.Select((code, i) => $"{code},{10 + i}\n"));
        string folder = work.Folder(("items.csv", items), ("stock.csv", stock));
        string store = onPostgres ? postgres.NewStore() : work.Store;
        await work.Plan(folder, "--store", store, "--period", "day", "--date", "2024-01-08");

        Outcome next = await work.Plan(SalesFolder("2024-01-08,123,0\n"), "--store", store);
        Assert.All(codes, (code, i) => Assert.Equal(10 + i, next.Number("on_hand", code)));
    }

    [Fact]
    public async Task Bad_input_names_its_place_and_leaves_the_store_as_it_was()
    {
        string bad = work.Folder(
            ("items.csv", ItemsHeader + "B,1,1,9\n"),
            SalesFile("2024-01-08,A,3\n2024-01-08,B,three\n")
        );
        Outcome withoutAStore = await work.Plan(bad);
        Assert.Equal(2, withoutAStore.ExitCode);
        Assert.False(File.Exists(work.Store));

        await work.Plan(FirstWeek("A,2,1,9\n"));
        byte[] before = File.ReadAllBytes(work.Store);
        var refusal = new Outcome(2, "", "error: sales.csv, line 3, column quantity: 'three' is not a number.\n");
        Assert.Equal(refusal, await work.Plan(bad));

        // This one shows only against the store.
        string withoutCosts = work.Folder(
            ("items.csv", "sku,lead_time,lost_sale_cost\nA,5,9\nB,1,9\n"),
            SalesFile("2024-01-08,A,3\n")
        );
        Outcome incomplete = await work.Plan(withoutCosts);
        Assert.Equal(2, incomplete.ExitCode);
        Assert.Contains("items.csv, line 3, column holding_cost", incomplete.Errors);
        Assert.Equal(before, File.ReadAllBytes(work.Store));
    }

    [Fact]
    public async Task One_sku_that_fails_is_named_and_does_not_stop_the_others()
    {
        const string SetStateOfB = "UPDATE grain_state SET payload = $1 WHERE grain_key LIKE '%:B:%'";
        await work.Plan(FirstWeek("A,2,1,9\nB,2,1,9\n"));
        await WithStore(work.Store, session => session.ExecuteAsync(SetStateOfB, "{broken"u8.ToArray()));

        Outcome next = await work.Plan(SalesFolder("2024-01-08,A,9\n"));
        Assert.Equal(1, next.ExitCode);
        Assert.Contains("no new order for 'B'", next.Errors);
        Assert.Equal("A", Rows(next.Output).Single()["sku"]);
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("INT")]
    public async Task An_interrupted_tick_ends_with_the_same_orders(string signal)
    {
        const string Progress = "SELECT SUM(done) FROM run_parts";
        string folder = InputOfALongTick(work);
        using var interrupted = new ChildProcess(["plan", folder, "--store", work.Store]);
        await interrupted.UntilLogged("Planning [#####");
        interrupted.Signal(signal);

        Outcome stopped = await interrupted.Exited();
        Assert.NotEqual(0, stopped.ExitCode);
        int done = await WithStore(work.Store, session => session.SingleAsync(Progress, row => row.GetInt32(0)));
        Assert.InRange(done, 1, SkusOfALongTick - 1);
        Assert.Equal(await UndisturbedOrders.Value, await work.Plan(folder).Output());
    }

    [Fact]
    public async Task Daily_rows_are_summed_into_weeks_however_they_arrive()
    {
        (string, string) items = ("items.csv", ItemsHeader + "A,1,1,9\n");
        double[] days = [.. Enumerable.Range(0, 21).Select(day => (double)(day % 5))];
        await work.Plan(work.Folder(items, SalesFile(Sales("A", "2024-01-01", days[..17]))), "--period", "week");
        (string, string) noOrder = ("overrides.csv", "date,sku,quantity\n2024-01-15,A,0\n");
        Outcome daily = await work.Plan(work.Folder(SalesFile(Sales("A", "2024-01-18", days[17..])), noOrder));

        string weeks = work.Folder(items, ("sales.csv", "sku,2024-01-01,2024-01-08,2024-01-15\nA,11,15,14\n"));
        Outcome weekly = await work.Plan(weeks, "--store", work.PathOf("weekly.db"));
        Assert.Equal("2024-01-22", weekly.Rows.Single()["date"]);
        Assert.Equal(
            weekly.Rows.Single().Where(cell => cell.Key != "notes"),
            daily.Rows.Single().Where(cell => cell.Key != "notes")
        );
    }

    private static string InputOfALongTick(Workspace work) => work.Generated(SkusOfALongTick, 14);

    private static async Task<string> PlanALongTickUndisturbed()
    {
        using var own = new Workspace();
        using var undisturbed = new ChildProcess(["plan", InputOfALongTick(own), "--store", own.Store]);
        return await undisturbed.Exited().Output();
    }

    private static (string, string) Stock(int onHand) => ("stock.csv", $"sku,on_hand\nA,{onHand}\n");

    private static (string, string) OpenOrders(string rows) => ("open_orders.csv", "sku,quantity,due\n" + rows);

    private string SalesFolder(string rows) => work.Folder(SalesFile(rows));

    /// <summary>A folder with the items, and with a week in which A sells 10 a day on average.</summary>
    private string FirstWeek(string items, params (string, string)[] more)
    {
        string sales = Sales("A", "2024-01-01", 8, 12, 9, 11, 10, 7, 13);
        return work.Folder([("items.csv", ItemsHeader + items), SalesFile(sales), .. more]);
    }
}
