using System.Text.Json;
using SkuGrid.Planning.Reports;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Buying;

/// <summary>A sells 100 a day, B 30 and C 5. D last sold 100 days ago, and nobody has said what E costs.</summary>
public sealed class StockReportTests(Postgres postgres) : IDisposable
{
    private const string Items = """
        sku,name,group,supplier,lead_time,unit_cost,price,fill_rate,shelf_life
        A,Whole milk,food/dairy,Farm,1,1,2,0.9,10d
        B,Żurek 100%,food/dry,Mill,1,1,1.5,,
        C,Rice,food/dry,Mill,1,1,2,,
        D,Truffles,food/dry,Mill,1,8,12,,
        E,,tools,,1,,,,
        """;

    private const string First = "2025-01-01";
    private const int Days = 120;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Stock_and_trade_are_summed_as_by_hand(bool onPostgres)
    {
        using Node node = await AfterTwoPlans(onPostgres ? postgres.NewStore() : work.Store);
        Dictionary<string, JsonElement> yesterday = await Orders(node, "2025-05-01");
        Dictionary<string, JsonElement> today = await Orders(node, "2025-05-02");
        double lostOfB = today["B"].Number("lost");
        double Miss(string sku) =>
            yesterday[sku].Number("forecastNow") - today[sku].Number("sold") - today[sku].Number("lost");

        JsonElement latest = (await node.Get("stock")).Array("plans")[^1].GetProperty("figures");

        Assert.Equal((5, 1), (latest.Integer("skus"), latest.Integer("unpriced")));
        Assert.Equal(193 + 0 + 45 + 10 * 8, latest.Number("stockValue"));
        Assert.Equal((193 + 45 + 80) / 135.0, latest.Number("daysOfCover"), tolerance: 0.1);
        Assert.Equal((10, 80), (latest.Number("dead"), latest.Number("deadValue")));
        Assert.Equal((7, 7), (latest.Number("wasted"), latest.Number("wasteValue")));
        Assert.InRange(lostOfB, 15, 25);
        Assert.Equal(0.5 * lostOfB, latest.Number("lostMargin"), 3);
        Assert.Equal(117 / (117 + lostOfB), latest.Number("fillRate"), 4);
        Assert.Equal(today.Keys.Sum(sku => Math.Abs(Miss(sku))) / (117 + lostOfB), latest.Number("forecastError"), 4);
        Assert.Equal(today.Keys.Sum(Miss) / (117 + lostOfB), latest.Number("forecastBias"), 4);

        // E has the default target of 95%.
        JsonElement service = latest.GetProperty("fillRateService");
        Assert.Equal((0.9 * 100 + 0.95 * 2) / 102, service.Number("asked"), 4);
        Assert.Equal(1, service.Number("achieved"));

        Assert.Equal([("food", 318), ("tools", 0)], await Parts(node, ""));
        Assert.Equal([("food/dairy", 193), ("food/dry", 125)], await Parts(node, "group=food"));
        Assert.Equal([("Mill", 125)], await Parts(node, "group=food/dry&by=supplier"));
        Assert.Equal([("", 318)], await Parts(node, "by=location"));
        Assert.Equal([("", 125)], await Parts(node, "by=location&supplier=Mill"));
        Assert.Equal([("", 193)], await Parts(node, "by=location&group=food/dairy"));
        Assert.Equal([("A", 193), ("C", 125)], await Parts(node, "by=class"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Products_are_found_by_name_class_and_dead_stock(bool onPostgres)
    {
        (string Query, string Skus)[] lists =
        [
            ("search=WHOLE MI", "A"),
            ("search=żur", "B"),
            ("search=ŻUR", "B"),
            ("search=%25", "B"),
            ("search=_", ""),
            ("class=A", "AB"),
            ("dead=true", "D"),
            ("sort=name", "CDABE"),
            ("sort=-stockValue&supplier=Mill", "DCB"),
        ];
        using Node node = await AfterTwoPlans(onPostgres ? postgres.NewStore() : work.Store);

        foreach ((string query, string skus) in lists)
        {
            JsonElement page = await node.Get("skus?" + query);
            Assert.Equal(
                (query, skus),
                (query, string.Concat(page.Array("skus").Select(sku => sku.GetProperty("item").Text("sku"))))
            );
            Assert.Equal(skus.Length, page.Integer("total"));
        }
    }

    [Fact]
    public async Task A_replan_sums_the_same_and_a_sale_ends_the_idleness()
    {
        using Node node = await AfterTwoPlans(work.Store);
        string before = await node.BodyOf("GET", "stock");
        Assert.Equal(101, (await Orders(node, "2025-05-02"))["D"].Integer("idle"));

        await node.Post("runs", """{"date":"2025-05-02","attempt":2}""");
        await node.Finished("2025-05-02");
        Assert.Equal(before, await node.BodyOf("GET", "stock"));

        await node.Post("sales", """{"date":"2025-05-02","sku":"D","quantity":1}""");
        await node.Tick("2025-05-03");
        Assert.Equal(0, (await node.Get("skus?dead=true")).Integer("total"));
    }

    [Theory]
    [InlineData(new[] { 1.0, 4, 15, 30, 50, 0 }, 30, 15)]
    [InlineData(new[] { 10.0, 10, 10 }, 10, 10)]
    [InlineData(new[] { 0.0 }, double.MaxValue, double.MaxValue)]
    public void The_classes_end_at_80_and_95_percent_of_turnover(
        double[] turnovers,
        double leastOfA,
        double leastOfB
    ) => Assert.Equal(new AbcClasses(leastOfA, leastOfB), AbcClasses.Of(turnovers));

    private static async Task<Dictionary<string, JsonElement>> Orders(Node node, string date)
    {
        JsonElement skus = await node.Get("skus");
        Dictionary<string, JsonElement> orders = [];
        foreach (string sku in skus.Array("skus").Select(each => each.GetProperty("item").Text("sku")))
        {
            orders[sku] = (await node.Get($"skus/history?sku={sku}"))
                .Array("orders")
                .Single(order => order.Text("date") == date);
        }

        return orders;
    }

    private static async Task<(string, double)[]> Parts(Node node, string query) =>
        [
            .. (await node.Get("stock?" + query))
                .Array("parts")
                .Select(part => (part.Text("name"), part.GetProperty("figures").Number("stockValue"))),
        ];

    private async Task<Node> AfterTwoPlans(string store)
    {
        (string Sku, double Units, int Days)[] steady =
        [
            ("A", 100, Days),
            ("B", 30, Days),
            ("C", 5, Days),
            ("D", 1, 20),
            ("E", 2, Days),
        ];
        string history = string.Concat(steady.Select(sku => SteadySales(sku.Sku, First, sku.Units, sku.Days)));
        string first = work.Folder(
            ("items.csv", Items),
            SalesFile(history),
            SteadyShop.Stock("A,300\nB,10\nC,50\nD,10\nE,20\n")
        );
        string second = work.Folder(
            SalesFile("2025-05-01,A,100\n2025-05-01,B,10\n2025-05-01,C,5\n2025-05-01,E,2\n"),
            ("waste.csv", "date,sku,quantity\n2025-05-01,A,7\n")
        );
        await work.Plan(first, "--store", store).Succeeded();
        await work.Plan(second, "--store", store).Succeeded();
        return await new Node(store).Ready();
    }
}
