using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Web;

public sealed class ApiTests(Postgres postgres) : IDisposable
{
    private const string Item = """{"sku":"a/b =1","leadTime":2,"holdingCost":1,"lostSaleCost":9,"group":"food/dairy","supplier":"North"}""", State = "skus/state?sku=a%2Fb%20%3D1";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Plan_against_a_server_gives_the_orders_of_plan_alone_and_the_fleet_can_be_queried(bool onPostgres)
    {
        using Node node = await new Node(onPostgres ? postgres.NewStore() : work.PathOf("served.db")).Ready();
        string folder = work.Generated(90, 40);
        Outcome alone = (await work.Plan(folder)).Succeeded();
        Assert.Equal(alone.Output, (await Run("plan", folder, "--server", node.Url)).Succeeded().Output);
        File.WriteAllText(Path.Combine(folder, "sales (1).csv"), "");
        Outcome again = (await Run("plan", folder, "--server", node.Url, "--replan")).Succeeded();
        Assert.Equal(alone.Output, again.Output);
        Assert.Contains("sales (1).csv was not read", again.Errors);
        Assert.Equal(alone.Output, (await node.Send("GET", "orders", headers: ("Accept", "text/csv"))).Body);
        Assert.Equal(2, (await node.Get("runs")).EnumerateArray().Single().GetProperty("attempt").GetInt32());

        double[] quantities = [.. (await node.Get("orders?date=2025-12-01")).EnumerateArray().Select(order => order.GetProperty("quantity").GetDouble())];
        Assert.Equal(quantities.Sum(), (await node.Get("totals")).GetProperty("ordered").GetDouble());
        Assert.Equal(
            quantities.OrderDescending().Skip(5).Take(5),
            (await node.Get("skus?sort=-quantity&page=2&pageSize=5")).GetProperty("skus").EnumerateArray().Select(sku => sku.GetProperty("latestOrder").GetProperty("quantity").GetDouble()));
        async Task<int> Count(string filter) => (await node.Get("skus?" + filter)).GetProperty("total").GetInt32();
        List<Dictionary<string, string>> items = Rows(File.ReadAllText(Path.Combine(folder, "items.csv")));
        Assert.Equal(items.Count(item => item["group"].StartsWith("food/", StringComparison.Ordinal) && item["location"] == "S002"), await Count("group=food&location=S002"));
        Assert.Equal((2, 0, 0, 0), (await Count("search=p00007"), await Count("search=%25"), await Count("group=foo"), await Count("active=false")));

        JsonElement answer = await node.Post("skus/what-if", """{"sku":"P00001","location":"S001","leadTime":4,"policies":["fp3","base-stock"]}""");
        Assert.True(answer.GetProperty("solutions")[0].GetProperty("cost").GetDouble() < answer.GetProperty("solutions")[1].GetProperty("cost").GetDouble());
        Assert.Equal(40, (await node.Get("skus/history?sku=P00001&location=S001")).GetProperty("sales").GetArrayLength());
        Assert.Matches(@"skugrid_orders_total\S* 180", (await node.Send("GET", "/metrics")).Body);

        Outcome refused = await Run("plan", work.Folder(("sales.csv", "date,sku,quantity\n2025-12-01,A,x\n")), "--server", node.Url);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("sales.csv, line 2, column quantity", refused.Errors);
        Assert.Contains("real SKU", (await Run("loadtest", "--server", node.Url, "--skus", "5", "--periods", "1")).Errors);

        node.Process.Signal("TERM");
        Assert.Equal(0, (await node.Process.Exited()).ExitCode);
    }

    [Fact]
    public async Task Single_writes_are_safe_to_repeat_and_receipts_settle_orders()
    {
        using Node node = await new Node(work.Store, ["--keep-orders", "2"]).Ready();
        async Task Twice(string path, string body, string type = "application/json") => Assert.Equal(
            (true, false), ((await node.Post(path, body, type)).GetProperty("changed").GetBoolean(), (await node.Post(path, body, type)).GetProperty("changed").GetBoolean()));
        async Task<(double OnHand, double DueOn8th)> After(string date)
        {
            await node.Tick(date);
            JsonElement state = (await node.Get(State)).GetProperty("state");
            return (state.GetProperty("onHand").GetDouble(), state.GetProperty("inTransit").EnumerateArray().Where(order => order.GetProperty("due").GetString() == "2024-01-08").Sum(order => order.GetProperty("quantity").GetDouble()));
        }

        await Twice("items", Item);
        await Twice("items", """[{"sku":"a/b =1","leadTime":3},{"sku":"other","leadTime":1,"holdingCost":1,"fillRate":0.9,"supplier":"South"}]""");
        Assert.Equal("North", (await node.Get(State)).GetProperty("item").GetProperty("supplier").GetString());
        await Twice("sales", "date;sku;qty\n" + Sales("a/b =1", "2024-01-01", 8, 12, 9, 11, 10, 7, 13).Replace(',', ';'), "text/csv");
        await Twice("counts?date=2024-01-08", """{"sku":"a/b =1","onHand":50}""");
        await Twice("open-orders?date=2024-01-08", """{"sku":"a/b =1","quantity":100,"due":"2024-01-08"}""");
        await Twice("open-orders?date=2024-01-08", """{"sku":"other","quantity":1,"due":"2024-01-08"}""");
        await Twice("counts?date=2024-01-07", """{"sku":"other","onHand":6}""");
        await Twice("forecasts", """{"sku":"other","date":"2024-01-09","mean":4}""");
        Assert.Equal((50, 100), await After("2024-01-08"));
        Assert.Equal(6, (await node.Get("skus/state?sku=other")).GetProperty("state").GetProperty("onHand").GetDouble());

        await Twice("sales", """{"sku":"a/b =1","date":"2024-01-08","quantity":10}""");
        await Twice("receipts", """{"sku":"a/b =1","date":"2024-01-08","quantity":60}""");
        Assert.Equal((50 + 60 - 10, 40), await After("2024-01-09"));

        await Twice("sales", """{"sku":"a/b =1","date":"2024-01-09","quantity":-2}""");
        await Twice("receipts", """{"sku":"a/b =1","date":"2024-01-08","quantity":120}""");
        Assert.Equal((50 + 120 - 10 + 2, 0), await After("2024-01-10"));
        await ChildProcess.Until(async () => (await node.Get("runs")).GetArrayLength() == 2, () => "the oldest run to be deleted");
        Assert.Equal(404, (await node.Send("GET", "orders?date=2024-01-08")).Status);
    }

    [Fact]
    public async Task Errors_are_problem_details_that_name_the_field()
    {
        using Node node = await new Node(work.Store).Ready();
        await node.Post("items?period=day", Item);
        foreach ((string method, string path, string body, string field) in new[]
        {
            ("POST", "sales", """[{"sku":"A","date":"2024-01-01","quantity":1},{"sku":"A","date":"2024-01-02","quantity":"many"}]""", "[1].quantity"),
            ("POST", "items", """{"sku":"new","holdingCost":1}""", "[0].leadTime"),
            ("POST", "items", "[3]", "[0]"),
            ("POST", "items", """{"sku":"\ud800","leadTime":1}""", "body"),
            ("POST", "counts", """{"sku":"A","onHand":1}""", "date"),
            ("POST", "sales?period=fortnight", "[]", "period"),
            ("POST", "runs", """{"date":"soon"}""", "date"),
            ("POST", "runs", """{"date":"2204-01-01"}""", "date"),
            ("POST", "solve", """{"demand":"poisson","mean":5,"leadTime":300,"holdingCost":1,"lostSaleCost":4}""", "leadTime"),
            ("POST", "solve", """{"demand":"poisson","mean":5,"holdingCost":0,"lostSaleCost":4}""", "holdingCost"),
            ("GET", "skus?sort=id;--", null, "sort"),
            ("GET", "skus?page=x", null, "page"),
            ("GET", "skus/state", null, "sku"),
        })
        {
            (int status, string problem) = await node.Send(method, path, body);
            Assert.True(status == 400 && JsonElement.Parse(problem).TryGetProperty("errors", out JsonElement errors) && errors.TryGetProperty(field, out _), $"{path}: {status} {problem}");
        }

        Assert.Equal(400, (await node.Send("POST", "sales", "{not json")).Status);
        Assert.Equal(404, (await node.Send("GET", "skus/state?sku=nothing")).Status);
        Assert.Equal(413, (await node.Send("POST", "solve", new string(' ', 70_000) + "{}", headers: ("Expect", "100-continue"))).Status);
        Assert.Equal(413, (await node.Send("POST", "sales", new string(' ', 65 << 20) + "[]", headers: ("Expect", "100-continue"))).Status);
        Assert.Contains("/api/v1/orders", (await node.Get("/openapi/v1.json")).GetProperty("paths").EnumerateObject().Select(path => path.Name));
        Assert.Contains("SkuGrid API", (await node.Send("GET", "/api/docs/index.html")).Body);

        Assert.Equal(403, (await node.Send("GET", "skus", headers: ("Host", "rebound.example"))).Status);
        Assert.Equal(403, (await node.Send("POST", "items", "sku,lead_time\na/b =1,9\n", "text/plain", ("Origin", "https://foreign.example"))).Status);
        Assert.Equal(200, (await node.Send("GET", "skus", headers: ("Origin", node.Url))).Status);
    }

    [Fact]
    public async Task With_keys_set_only_health_is_open_and_the_read_key_changes_nothing()
    {
        using Node node = await new Node(work.Store, ["--rate-limit", "200"], new() { ["SKUGRID_API_KEY"] = "full-secret", ["SKUGRID_READ_KEY"] = "read-secret" }).Ready();
        (string, string) full = ("Authorization", "Bearer full-secret"), read = ("Authorization", "Bearer read-secret");
        JsonElement document = JsonElement.Parse((await node.Send("GET", "/openapi/v1.json", headers: read)).Body);
        foreach ((string path, string method) in document.GetProperty("paths").EnumerateObject().SelectMany(path => path.Value.EnumerateObject().Select(each => (path.Name.Replace("{date}", "2024-01-01"), each.Name.ToUpperInvariant()))))
        {
            Assert.Equal(401, (await node.Send(method, path, headers: ("Authorization", "Bearer wrong"))).Status);
            Assert.Equal(method != "GET" && !path.EndsWith("what-if", StringComparison.Ordinal) && !path.EndsWith("solve", StringComparison.Ordinal), (await node.Send(method, path, headers: read)).Status == 403);
        }

        foreach (string path in new[] { "/", "/metrics", "/openapi/v1.json", "/api/docs/index.html", "/nothing" })
            Assert.Equal(401, (await node.Send("GET", path)).Status);
        Assert.Equal(200, (await node.Send("GET", "/health/live")).Status);
        Assert.Equal(200, (await node.Send("POST", "items", Item, headers: full)).Status);

        using var client = new ChildProcess(["plan", work.Generated(3, 9), "--server", node.Url], new() { ["SKUGRID_API_KEY"] = "full-secret" });
        Assert.Equal(4, (await client.Exited()).Rows.Count);
        await ChildProcess.Until(async () => (await Task.WhenAll(Enumerable.Range(0, 300).Select(_ => node.Send("GET", "nothing", headers: read)))).Any(answer => answer.Status == 429), () => "the rate limit");
        Assert.DoesNotContain("secret", node.Process.Log);
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://[127.0.0.1]:5080")]
    [InlineData("http://127.0.0.1:5080;http://shop.example:5080")]
    public void Other_addresses_than_loopback_need_a_key(string urls)
    {
        Assert.Contains("SKUGRID_API_KEY", Assert.Throws<SkuGrid.Planning.InputException>(new SkuGrid.Web.ServerOptions { Urls = urls.Split(';') }.Validate).Message);
        new SkuGrid.Web.ServerOptions { Urls = urls.Split(';'), ApiKey = "key" }.Validate();
    }
}
