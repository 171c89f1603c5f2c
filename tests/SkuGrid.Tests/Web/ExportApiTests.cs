using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Web;

/// <summary>Raw exports and the shop's own terms, through a node.</summary>
public sealed class ExportApiTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_node_reads_raw_exports_as_plan_does_and_says_the_same_of_them()
    {
        string folder = InRepository("samples/tea-shop");
        string[] options = ["--lead-time", "7d", "--holding-rate", "30%", "--where", "Source!=wholesale"];
        using Node node = await new Node(postgres.NewStore()).Ready();

        Outcome alone = await work.Plan(folder, options).Succeeded();
        Outcome remote = await Run(["plan", folder, "--server", node.Url, .. options]).Succeeded();
        Assert.Equal(alone.Output, remote.Output);
        Assert.Equal(alone.Messages, remote.Messages);

        JsonElement order = (await node.Get("orders"))
            .EnumerateArray()
            .First(each => each.GetProperty("quantity").GetDouble() > 0);
        Assert.Equal(alone.Text("name", order.Text("sku")), order.Text("name"));
        Assert.Equal(alone.Number("value", order.Text("sku")), order.GetProperty("value").GetDouble());
    }

    [Fact]
    public async Task Tables_sent_one_by_one_are_doubted_and_items_wait_for_the_calendar()
    {
        using Node node = await new Node(work.Store).Ready();
        await node.Post("items", """[{"sku":"A","leadTime":"10d","unitCost":2,"price":3},{"sku":"B","leadTime":1}]""");
        string sales = SalesHeader + SteadyShop.Rows("{0},A,{1}", 0, 35) + SteadyShop.Rows("{0},B,{1}");
        await node.Post("sales?period=week", sales, "text/csv");

        foreach (string time in new[] { "10:00", "18:00" })
            await node.Post("sales", $$"""{"id":"{{time}}","date":"2025-04-27T{{time}}","sku":"B","quantity":7}""");

        string answer = await node.BodyOf("POST", "counts?date=2025-04-28", """{"sku":"A","onHand":0}""");
        Assert.Contains("stopped dead", answer);
        await node.Tick("2025-04-28");

        JsonElement orders = await node.Get("orders");
        Assert.Equal("2025-05-12", orders[0].Text("due"));
        Assert.Contains("stopped dead", orders[0].Text("doubts"));
        Assert.Contains("No stock was given", orders[1].Text("doubts"));
        Assert.Equal(SteadyShop.Total() - SteadyShop.Total(49), orders[1].GetProperty("sold").GetDouble());
        Assert.Empty((await node.Get("runs/2025-04-28/warnings")).EnumerateArray());
    }
}
