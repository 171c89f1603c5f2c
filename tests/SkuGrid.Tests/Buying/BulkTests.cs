using System.Text.Json;

namespace SkuGrid.Tests.Buying;

public sealed class BulkTests(Postgres postgres) : IDisposable
{
    private const string Items = """
        sku,name,group,lead_time,unit_cost,price,backorder_cost
        A,Milk,food/dairy,2,1,3,
        B,Butter,food/dairy/fats,2,2,5,
        C,Rice,food/dry,2,1,2,
        D,Drill,tools,2,40,60,3
        """;

    private const string DairyAt97 = """{"filter":{"group":"food/dairy"},"settings":{"fillRate":0.97}}""";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_change_is_previewed_made_once_and_undone(bool onPostgres)
    {
        using Node node = await Planned(onPostgres ? postgres.NewStore() : work.Store);
        string before = await node.BodyOf("GET", "skus");

        JsonElement preview = await node.Post("bulk-changes/preview", DairyAt97);
        Assert.Equal((2, 2), (preview.Integer("matched"), preview.Integer("changed")));
        Assert.Equal(0.97, preview.Array("examples")[0].GetProperty("after").Number("fillRate"));
        Assert.Equal(before, await node.BodyOf("GET", "skus"));

        Assert.Equal(2, (await node.Post("bulk-changes", DairyAt97)).Integer("changed"));
        Assert.Equal(0, (await node.Post("bulk-changes", DairyAt97)).Integer("changed"));
        Assert.Equal([0.97, 0.97, null, null], await Settings(node, "fillRate"));
        Assert.Equal(2, (await node.Get("audit?action=settings")).GetArrayLength());

        Assert.Equal(2, (await node.Post("bulk-changes/1/undo", null)).Integer("changed"));
        Assert.Equal(0, (await node.Post("bulk-changes/1/undo", null)).Integer("changed"));
        Assert.Equal(before, await node.BodyOf("GET", "skus"));
        Assert.True((await node.Get("bulk-changes")).EnumerateArray().Single().TryGetProperty("undoneAt", out _));
    }

    [Fact]
    public async Task An_undo_keeps_what_was_changed_since_and_lets_the_margin_follow_a_new_price()
    {
        using Node node = await Planned(work.Store);
        await node.Post("bulk-changes", DairyAt97);
        await node.Post("items", """[{"sku":"A","fillRate":0.9},{"sku":"B","price":6,"packSize":4}]""");

        JsonElement undone = await node.Post("bulk-changes/1/undo", null);

        Assert.Contains(
            "such as 'A', have had these settings changed again",
            undone.Array("warnings").Single().GetString()
        );
        Assert.Equal([0.9, null, null, null], await Settings(node, "fillRate"));
        Assert.Equal([null, 4, 1, null], await Settings(node, "lostSaleCost"));
        Assert.Equal([null, 4, null, null], await Settings(node, "packSize"));
    }

    [Fact]
    public async Task A_change_that_is_unclear_or_does_not_suit_one_sku_changes_none()
    {
        (string Body, string Cause)[] changes =
        [
            ("""{"settings":{"packSize":6}}""", "Give {} for all"),
            ("""{"filter":{},"settings":{}}""", "at least one"),
            ("""{"filter":{"gruop":"food"},"settings":{"packSize":6}}""", "gruop"),
            ("""{"filter":{"class":"Z"},"settings":{"packSize":6}}""", "choose from A, B, C"),
            ("""{"filter":{},"settings":{"name":"Same"}}""", "cannot be set in bulk"),
            ("""{"filter":{},"settings":{"fillRate":97}}""", "97"),
            ("""{"filter":{},"settings":{"policy":"fp3"}}""", "D"),
        ];
        using Node node = await Planned(work.Store);
        string before = await node.BodyOf("GET", "skus");

        foreach ((string body, string cause) in changes)
        {
            (int status, string answer) = await node.Send("POST", "bulk-changes", body);
            Assert.True(status == 400 && answer.Contains(cause), $"{body}: {status} {answer}");
        }

        Assert.Equal(404, await node.StatusOf("POST", "bulk-changes/1/undo"));
        Assert.Equal(before, await node.BodyOf("GET", "skus"));
    }

    private static async Task<double?[]> Settings(Node node, string name)
    {
        JsonElement[] skus = (await node.Get("skus")).Array("skus");
        return
        [
            .. skus.Select(sku =>
                sku.GetProperty("item").TryGetProperty(name, out JsonElement value) ? value.GetDouble() : (double?)null
            ),
        ];
    }

    private async Task<Node> Planned(string store)
    {
        await work.Plan(work.Folder(("items.csv", Items), SteadyShop.Sales("A", "B", "C", "D")), "--store", store)
            .Succeeded();
        return await new Node(store).Ready();
    }
}
