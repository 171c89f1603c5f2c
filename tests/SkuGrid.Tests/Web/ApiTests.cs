using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Web;

public sealed class ApiTests(Postgres postgres) : IDisposable
{
    internal const string Item = """
        {"sku":"a/b =1","leadTime":2,"holdingCost":1,"lostSaleCost":9,"group":"food/dairy","supplier":"North"}
        """;

    private const string StatePath = "skus/state?sku=a%2Fb%20%3D1";

    // Computed once for both databases.
    private static readonly Lazy<Task<string>> OrdersOfPlanAlone = new(PlanAlone);

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Plan_against_a_server_gives_the_orders_of_plan_alone_and_the_fleet_can_be_queried(bool onPostgres)
    {
        using Node node = await new Node(onPostgres ? postgres.NewStore() : work.PathOf("served.db")).Ready();
        string folder = Fleet(work);

        await PlanAndReplan(node, folder);
        await SortAndPage(node);
        await Filter(node, folder);
        await AskAboutOneSku(node);
        Assert.Matches(@"skugrid_orders_total\S* 180", await node.BodyOf("GET", "/metrics"));
        await SendWhatIsRefused(node);

        node.Process.Signal("TERM");
        Outcome stopped = await node.Process.Exited();
        Assert.Equal(0, stopped.ExitCode);
    }

    [Fact]
    public async Task Single_writes_are_safe_to_repeat_and_receipts_settle_orders()
    {
        using Node node = await new Node(work.Store, ["--keep-orders", "2"]).Ready();
        await WriteEveryTableTwice(node);
        Assert.Equal((50, 100), await StockAfterTick(node, "2024-01-08"));
        JsonElement other = await node.Get("skus/state?sku=other");
        Assert.Equal(6, other.GetProperty("state").Number("onHand"));

        await PostTwice(node, "sales", """{"sku":"a/b =1","date":"2024-01-08","quantity":10}""");
        await PostTwice(node, "receipts", """{"sku":"a/b =1","date":"2024-01-08","quantity":60}""");
        Assert.Equal((50 + 60 - 10, 40), await StockAfterTick(node, "2024-01-09"));

        await PostTwice(node, "sales", """{"sku":"a/b =1","date":"2024-01-09","quantity":-2}""");
        await PostTwice(node, "receipts", """{"sku":"a/b =1","date":"2024-01-08","quantity":120}""");
        Assert.Equal((50 + 120 - 10 + 2, 0), await StockAfterTick(node, "2024-01-10"));

        await ChildProcess.Until(async () => await node.RunCount() == 2, () => "the oldest run to be deleted");
        Assert.Equal(404, await node.StatusOf("GET", "orders?date=2024-01-08"));
    }

    [Fact]
    public async Task Errors_are_problem_details_that_name_the_field()
    {
        using Node node = await new Node(work.Store).Ready();
        await node.Post("items?period=day", Item);
        await SendBadFields(node);

        Assert.Equal(400, await node.StatusOf("POST", "sales", "{not json"));
        Assert.Equal(404, await node.StatusOf("GET", "skus/state?sku=nothing"));
        (string, string) askFirst = ("Expect", "100-continue");
        Assert.Equal(413, await node.StatusOf("POST", "solve", new string(' ', 70_000) + "{}", headers: askFirst));
        Assert.Equal(413, await node.StatusOf("POST", "sales", new string(' ', 65 << 20) + "[]", headers: askFirst));

        JsonElement document = await node.Get("/openapi/v1.json");
        Assert.Contains("/api/v1/orders", document.GetProperty("paths").EnumerateObject().Select(path => path.Name));
        Assert.Contains("SkuGrid API", await node.BodyOf("GET", "/api/docs/index.html"));

        (string, string) foreignOrigin = ("Origin", "https://foreign.example");
        Assert.Equal(403, await node.StatusOf("GET", "skus", headers: ("Host", "rebound.example")));
        Assert.Equal(
            403,
            await node.StatusOf("POST", "items", "sku,lead_time\na/b =1,9\n", "text/plain", foreignOrigin)
        );
        Assert.Equal(200, await node.StatusOf("GET", "skus", headers: ("Origin", node.Url)));
    }

    private static string Fleet(Workspace work) => work.Generated(90, 40);

    private static async Task<string> PlanAlone()
    {
        using var own = new Workspace();
        return await own.Plan(Fleet(own)).Output();
    }

    private static async Task PlanAndReplan(Node node, string folder)
    {
        string alone = await OrdersOfPlanAlone.Value;
        Assert.Equal(alone, await Run("plan", folder, "--server", node.Url).Output());

        File.WriteAllText(Path.Combine(folder, "sales (1).csv"), "");
        Outcome again = await Run("plan", folder, "--server", node.Url, "--replan").Succeeded();
        Assert.Equal(alone, again.Output);
        Assert.Contains("sales (1).csv was not read", again.Errors);
        Assert.Equal(alone, await node.BodyOf("GET", "orders", headers: ("Accept", "text/csv")));
        JsonElement runs = await node.Get("runs");
        Assert.Equal(2, runs.EnumerateArray().Single().Integer("attempt"));
    }

    private static async Task SortAndPage(Node node)
    {
        JsonElement orders = await node.Get("orders?date=2025-12-01");
        double[] quantities = orders.Numbers("quantity");
        JsonElement totals = await node.Get("totals");
        Assert.Equal(quantities.Sum(), totals.Number("ordered"));

        JsonElement page = await node.Get("skus?sort=-quantity&page=2&pageSize=5");
        IEnumerable<double> onPage = page.Array("skus")
            .Select(sku => sku.GetProperty("latestOrder").Number("quantity"));
        Assert.Equal(quantities.OrderDescending().Skip(5).Take(5), onPage);
    }

    private static async Task Filter(Node node, string folder)
    {
        async Task<int> Count(string filter) => (await node.Get("skus?" + filter)).Integer("total");
        static bool IsFood(string group) => group.StartsWith("food/", StringComparison.Ordinal);

        List<Dictionary<string, string>> items = RowsInFile(Path.Combine(folder, "items.csv"));
        int foodInSecondShop = items.Count(item => IsFood(item["group"]) && item["location"] == "S002");
        Assert.Equal(foodInSecondShop, await Count("group=food&location=S002"));
        Assert.Equal(2, await Count("search=p00007"));
        Assert.Equal(0, await Count("search=%25"));
        Assert.Equal(0, await Count("group=foo"));
        Assert.Equal(0, await Count("active=false"));
    }

    private static async Task AskAboutOneSku(Node node)
    {
        const string Question = """{"sku":"P00001","location":"S001","leadTime":4,"policies":["fp3","base-stock"]}""";
        JsonElement answer = await node.Post("skus/what-if", Question);
        double[] costs = answer.GetProperty("solutions").Numbers("cost");
        Assert.True(costs[0] < costs[1]);

        JsonElement history = await node.Get("skus/history?sku=P00001&location=S001");
        Assert.Equal(40, history.Array("sales").Length);
    }

    private async Task SendWhatIsRefused(Node node)
    {
        Outcome badSales = await Run("plan", work.Folder(SalesFile("2025-12-01,A,x\n")), "--server", node.Url);
        Assert.Equal(2, badSales.ExitCode);
        Assert.Contains("sales.csv, line 2, column quantity", badSales.Errors);

        Outcome loadTest = await Run("loadtest", "--server", node.Url, "--skus", "5", "--periods", "1");
        Assert.Contains("real SKU", loadTest.Errors);
    }

    private static async Task WriteEveryTableTwice(Node node)
    {
        const string ChangeAndNewItem = """
            [{"sku":"a/b =1","leadTime":3},
             {"sku":"other","leadTime":1,"holdingCost":1,"fillRate":0.9,"supplier":"South"}]
            """;
        await PostTwice(node, "items", Item);
        await PostTwice(node, "items", ChangeAndNewItem);
        JsonElement changed = await node.Get(StatePath);
        Assert.Equal("North", changed.GetProperty("item").Text("supplier"));

        string sales = Sales("a/b =1", "2024-01-01", 8, 12, 9, 11, 10, 7, 13);
        await PostTwice(node, "sales", "date;sku;qty\n" + sales.Replace(',', ';'), "text/csv");
        await PostTwice(node, "counts?date=2024-01-08", """{"sku":"a/b =1","onHand":50}""");
        await PostTwice(node, "open-orders?date=2024-01-08", """{"sku":"a/b =1","quantity":100,"due":"2024-01-08"}""");
        await PostTwice(node, "open-orders?date=2024-01-08", """{"sku":"other","quantity":1,"due":"2024-01-08"}""");
        await PostTwice(node, "counts?date=2024-01-07", """{"sku":"other","onHand":6}""");
        await PostTwice(node, "forecasts", """{"sku":"other","date":"2024-01-09","mean":4}""");
    }

    /// <summary>The first write must change the store, and the second must not.</summary>
    private static async Task PostTwice(Node node, string path, string body, string type = "application/json")
    {
        JsonElement first = await node.Post(path, body, type);
        JsonElement second = await node.Post(path, body, type);
        Assert.Equal((true, false), (first.Flag("changed"), second.Flag("changed")));
    }

    private static async Task<(double OnHand, double DueOn8th)> StockAfterTick(Node node, string date)
    {
        await node.Tick(date);
        JsonElement answer = await node.Get(StatePath);
        JsonElement state = answer.GetProperty("state");
        IEnumerable<JsonElement> dueOn8th = state.Array("inTransit").Where(order => order.Text("due") == "2024-01-08");
        return (state.Number("onHand"), dueOn8th.Sum(order => order.Number("quantity")));
    }

    private static async Task SendBadFields(Node node)
    {
        const string SecondSaleInWords = """
            [{"sku":"A","date":"2024-01-01","quantity":1},{"sku":"A","date":"2024-01-02","quantity":"many"}]
            """;
        const string LongLeadTime = """{"demand":"poisson","mean":5,"leadTime":300,"holdingCost":1,"lostSaleCost":4}""";
        const string FreeHolding = """{"demand":"poisson","mean":5,"holdingCost":0,"lostSaleCost":4}""";
        (string Method, string Path, string Body, string Field)[] requests =
        [
            ("POST", "sales", SecondSaleInWords, "[1].quantity"),
            ("POST", "items", """{"sku":"new","holdingCost":1}""", "[0].leadTime"),
            ("POST", "items", "[3]", "[0]"),
            ("POST", "items", """{"sku":"\ud800","leadTime":1}""", "body"),
            ("POST", "counts", """{"sku":"A","onHand":1}""", "date"),
            ("POST", "sales?period=fortnight", "[]", "period"),
            ("POST", "runs", """{"date":"soon"}""", "date"),
            ("POST", "runs", """{"date":"2204-01-01"}""", "date"),
            ("POST", "solve", LongLeadTime, "leadTime"),
            ("POST", "solve", FreeHolding, "holdingCost"),
            ("GET", "skus?sort=id;--", null, "sort"),
            ("GET", "skus?page=x", null, "page"),
            ("GET", "skus/state", null, "sku"),
        ];
        foreach ((string method, string path, string body, string field) in requests)
        {
            (int status, string problem) = await node.Send(method, path, body);
            Assert.True(status == 400 && NamesField(problem, field), $"{path}: {status} {problem}");
        }
    }

    private static bool NamesField(string problem, string field) =>
        JsonElement.Parse(problem).TryGetProperty("errors", out JsonElement errors)
        && errors.TryGetProperty(field, out _);
}
