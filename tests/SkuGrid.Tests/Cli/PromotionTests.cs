using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>Promotions and events on their way through files, stores and nodes.</summary>
public sealed class PromotionTests(Postgres postgres) : IDisposable
{
    private const string Header = "from,to,sku,price,promotion\n";

    private static readonly (string, string) Items = (
        "items.csv",
        "sku,lead_time,holding_cost,lost_sale_cost,price\nA,2,1,9,2\nB,2,1,9,2\n"
    );

    // The next day to plan is 31 March, and its order arrives on 2 April.
    private static readonly (string, string) March = SalesFile(
        SteadySales("A", "2025-03-01", 20, 30) + SteadySales("B", "2025-03-01", 20, 30)
    );

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Plan_day_by_day_places_the_orders_of_backtest(bool onPostgres)
    {
        // Two shops, through Christmas and a day on which the pool is learned anew.
        string all = work.PathOf("shop");
        await Run("generate", all, "--skus", "80", "--periods", "400", "--last", "2025-12-26", "--promotions")
            .Succeeded();
        string[] sales = File.ReadAllLines(Path.Combine(all, "sales.csv"));
        (string, string) Whole(string name) => (name, File.ReadAllText(Path.Combine(all, name)));
        (string, string) Between(string from, string until) =>
            (
                "sales.csv",
                string.Join(
                    '\n',
                    [
                        sales[0],
                        .. sales
                            .Skip(1)
                            .Where(row =>
                                string.CompareOrdinal(row, from) >= 0 && string.CompareOrdinal(row, until) < 0
                            ),
                    ]
                )
            );
        (string, string)[] lasting = [Whole("items.csv"), Whole("promotions.csv"), Whole("events.csv")];

        string ordersFile = work.PathOf("orders.csv");
        await Run(
                "backtest",
                work.Folder([Between("", "2025-12-24"), .. lasting]),
                "--from",
                "2025-12-17",
                "--policy",
                "fp3",
                "--orders-out",
                ordersFile
            )
            .Succeeded();

        string[] store = ["--store", onPostgres ? postgres.NewStore() : work.Store];
        var planned = (await work.Plan(work.Folder([Between("", "2025-12-17"), .. lasting]), store)).Rows;
        for (int day = 17; day < 23; day++)
        {
            planned.AddRange(
                (await work.Plan(work.Folder(Between($"2025-12-{day}", $"2025-12-{day + 1}")), store)).Rows
            );
        }

        Assert.Equal(RowsInFile(ordersFile), planned);
        Assert.Contains(planned, order => order["notes"].Contains("The promotion 'feature' at "));
        Assert.Contains(planned, order => order["notes"].Contains("The run-up to 'Christmas'"));
    }

    [Fact]
    public async Task A_planned_promotion_stays_until_it_is_cancelled_and_is_warned_of_if_left_out()
    {
        Task<Outcome> Replan(string rows) =>
            work.Plan(work.Folder(Items, March, ("promotions.csv", Header + rows)), "--replan");

        Outcome first = await Replan("2025-04-02,2025-04-08,A,,Feature\n");
        Assert.Contains("The promotion 'feature' multiplies demand by 1.35 on 2025-04-02.", first.Text("notes", "A"));
        Assert.Equal(Math.Exp(0.3), first.Number("forecast", "A") / first.Number("forecast", "B"), 0.001);

        Outcome leftOut = await Replan("2025-05-01,2025-05-02,B,,1\n");
        Assert.Equal(first.Number("quantity", "A"), leftOut.Number("quantity", "A"));
        Assert.Contains(leftOut.Warnings, warning => warning.Contains("'A'") && warning.Contains("They still count"));

        Outcome cancelled = await Replan("2025-04-02,2025-04-08,A,,0\n2025-05-01,2025-05-02,B,,1\n");
        Assert.Equal(cancelled.Number("quantity", "B"), cancelled.Number("quantity", "A"));
        Assert.DoesNotContain(cancelled.Warnings, warning => warning.Contains("promotions"));
    }

    [Fact]
    public async Task Promotions_and_a_country_that_come_late_end_in_the_orders_of_a_store_that_had_them()
    {
        string folder = work.Generated(30, 380, promoted: true);
        string late = work.Folder();
        foreach (string name in new[] { "promotions.csv", "events.csv" })
            File.Move(Path.Combine(folder, name), Path.Combine(late, name));

        string blind = await work.Plan(folder).Output();
        string corrected = await work.Plan(late, "--country", "GB", "--date", "2025-12-01", "--replan").Output();
        string atOnce = await Run("plan", folder, late, "--country", "GB", "--store", work.PathOf("other.db")).Output();

        Assert.Equal(atOnce, corrected);
        Assert.NotEqual(blind, corrected);
    }

    [Fact]
    public async Task A_row_for_a_location_goes_before_one_for_all()
    {
        string sales =
            "date,sku,location,quantity\n"
            + SteadySales("A,North", "2025-03-01", 20, 30)
            + SteadySales("A,South", "2025-03-01", 20, 30);
        var promotions = ("promotions.csv", "date,sku,location,promotion\n2025-03-31,A,South,0\n2025-03-31,A,,1\n");

        Outcome forecast = await Run("forecast", work.Folder(("sales.csv", sales), promotions), "--periods", "1");

        Assert.StartsWith("date,sku,location,mean,p10,p50,p90\n2025-03-31,A,North,", forecast.Succeeded().Output);
        Assert.Equal([27, 20], RoundedMeans(forecast));
    }

    [Theory]
    [InlineData(20, "NA", "n/a", "#N/A", "NaN", "-", "—", "null", "0.00", "\"0,0\"", "FALSCH", "no_promo", "Regular")]
    [InlineData(27, "1.00", "TRUE", "ja", "x", "2", "*", "2 for 1")]
    public async Task A_cell_is_a_promotion_unless_it_says_no_or_nothing(double mean, params string[] cells)
    {
        string sales = string.Concat(cells.Select((_, sku) => SteadySales($"P{sku}", "2025-03-01", 20, 30)));
        string rows = string.Concat(cells.Select((cell, sku) => $"2025-03-31,P{sku},{cell}\n"));
        string folder = work.Folder(SalesFile(sales), ("promotions.csv", "date,sku,promotion\n" + rows));

        Outcome forecast = await Run("forecast", folder, "--periods", "1").Succeeded();

        Assert.Equal(cells.Select(_ => mean), RoundedMeans(forecast));
    }

    [Theory]
    [InlineData("0", 20, true)]
    [InlineData("1", 27, false)]
    public async Task A_later_file_replaces_an_earlier_one_for_its_days(string cell, double mean, bool isWarnedOf)
    {
        string folder = work.Folder(
            SalesFile(SteadySales("A", "2025-03-01", 20, 30)),
            ("promotions-20250320.csv", Header + "2025-03-31,2025-04-02,A,,1\n"),
            ("promotions-20250327.csv", Header + $"2025-04-01,2025-04-01,A,,{cell}\n")
        );

        Outcome forecast = await Run("forecast", folder, "--periods", "3").Succeeded();

        Assert.Equal(27, RoundedMeans(forecast)[0]);
        Assert.Equal(mean, RoundedMeans(forecast)[1]);
        Assert.Equal(27, RoundedMeans(forecast)[2]);
        Assert.Equal(isWarnedOf, forecast.Warnings.Any(warning => warning.Contains("in two files")));
    }

    [Theory]
    [InlineData("promotions.csv", Header + "2025-04-02,2025-04-08,C,,1\n", "such as 'C', are no known items")]
    [InlineData(
        "promotions.csv",
        Header + "2025-04-02,2025-04-08,A,0.2,1\n",
        "such as 'A', have a price below a third"
    )]
    [InlineData("events.csv", "date,name,location\n2025-04-02,Fair,Mars\n", "such as 'Mars'")]
    public async Task What_would_go_unused_or_looks_like_a_slip_is_warned_of(string file, string text, string warning)
    {
        string folder = work.Folder(Items, March, (file, text));

        foreach (Outcome outcome in new[] { await work.Plan(folder), await Run("forecast", folder) })
            Assert.Single(outcome.Succeeded().Warnings, each => each.Contains(warning));
    }

    [Theory]
    [InlineData("promotions.csv", Header + "2025-04-08,2025-04-02,A,,1\n", "the last day lies before the first")]
    [InlineData("promotions.csv", Header + "2025-04-08,,A,,1\n", "the last day is needed")]
    [InlineData("promotions.csv", Header + "2025-04-02,2025-04-08,A,-1,1\n", "negative")]
    [InlineData("promotions.csv", Header + "2025-04-02,2025-04-08,A,20%,1\n", "price")]
    [InlineData("promotions.csv", Header + "2025-04-02,2025-04-08,,1,1\n", "the SKU is empty")]
    [InlineData("promotions.csv", Header + "2025-04-02,2025-04-08,A,half price,1\n", "price")]
    [InlineData("promotions.csv", "sku,promotion\nA,1\n", "date")]
    [InlineData("events.csv", "date,name\n2025-04-02,\n", "the event needs a name")]
    [InlineData("events.csv", "from,to,name\n2025-04-02,2026-04-02,Fair\n", "at most 120 days")]
    public async Task A_bad_row_is_refused_with_its_place(string file, string text, string cause)
    {
        Outcome outcome = await work.Plan(work.Folder(Items, March, (file, text)));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(outcome.Messages, message => message.Contains(file) && message.Contains(cause));
    }

    [Fact]
    public async Task An_unknown_country_is_refused_with_the_known_ones() =>
        Assert.Contains(
            "Choose from AT, AU,",
            (await work.Plan(work.Folder(Items, March), "--country", "Narnia")).Errors
        );

    [Fact]
    public async Task An_event_that_has_moved_is_dropped_from_its_old_day_with_a_warning()
    {
        Task<Outcome> Replan(string day) =>
            work.Plan(work.Folder(Items, March, ("events.csv", $"date,name\n{day},Fair\n")), "--replan");

        await Replan("2025-04-10").Succeeded();
        Outcome moved = await Replan("2025-04-17").Succeeded();

        Assert.Contains(moved.Warnings, warning => warning.Contains("dropped, such as 'Fair' on 2025-04-10"));
    }

    [Fact]
    public async Task A_cluster_orders_and_forecasts_as_one_process_does()
    {
        string folder = work.Generated(80, 380, promoted: true);
        string store = postgres.NewStore();
        using Node node = await new Node(store).Ready();
        using Node other = await new Node(store).Ready();

        Outcome alone = await work.Plan(folder, "--country", "US").Succeeded();
        Assert.Equal(alone.Output, await Run("plan", folder, "--server", node.Url, "--country", "US").Output());

        const string Route = "skus/forecast?sku=P00001&location=S001&periods=28";
        Outcome forecast = await Run("forecast", folder, "--country", "US", "--periods", "28");
        JsonElement served = await other.Get(Route);
        foreach (string column in new[] { "mean", "p10", "p50", "p90" })
        {
            Assert.Equal(
                forecast.Rows[..28].Select(row => JsonElement.Parse(row[column]).GetDouble()),
                served.Numbers(column)
            );
        }

        await node.Post(
            "promotions",
            """{"sku":"P00001","from":"2025-12-10","to":"2025-12-11","promotion":"display"}"""
        );
        await node.Post("events", """[{"date":"2025-12-25","name":"Christmas"}]""");
        Assert.InRange((await other.Get(Route))[9].Number("mean") / served[9].Number("mean"), 1.05, 3);
        Assert.Equal(400, await node.StatusOf("GET", "skus/forecast?sku=P00001&location=S001&periods=0"));
    }

    private static double[] RoundedMeans(Outcome forecast) =>
        [.. forecast.Rows.Select(row => Math.Round(JsonElement.Parse(row["mean"]).GetDouble()))];
}
