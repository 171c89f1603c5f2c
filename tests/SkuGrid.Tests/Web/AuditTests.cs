using System.Data.Common;
using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Web;

public sealed class AuditTests(Postgres postgres) : IDisposable
{
    private const string Override = """{"date":"2025-04-28","sku":"A","quantity":70}""";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_change_is_on_record_with_who_made_it_and_the_record_cannot_be_changed(bool onPostgres)
    {
        string store = onPostgres ? postgres.NewStore() : work.Store;
        double proposed = await PlanFirst(store);
        using (Node node = await new Node(store, environment: KeyTests.BothKeys).Ready())
        {
            node.With(await node.With("full-secret").NewKey("ann", "planner"));
            await node.Post("overrides", Override);
            await node.Post("items", """{"sku":"A","leadTime":3}""");
            Assert.Equal(400, await node.StatusOf("POST", "items", """{"sku":"A","leadTime":-1}"""));
            await node.Post("runs", """{"date":"2025-04-28","attempt":2}""");
            await node.Finished("2025-04-28");

            await AssertRecord(node.With("read-secret"), proposed);
        }

        foreach (string change in new[] { "UPDATE audit SET actor = 'nobody'", "DELETE FROM audit" })
        {
            DbException refusal = await Assert.ThrowsAnyAsync<DbException>(() =>
                WithStore(store, session => session.ExecuteAsync(change))
            );
            Assert.Contains("can only be added to", refusal.Message);
        }
    }

    [Fact]
    public async Task An_undo_records_the_quantity_that_comes_back_and_an_import_of_one_sku_names_it()
    {
        double proposed = await PlanFirst(work.Store);
        using Node node = await new Node(work.Store).Ready();
        await node.Post("overrides", Override);
        await node.Post("overrides", Override.Replace("70", "null"));

        JsonElement ofSku = await node.Get("audit?sku=A");
        Assert.Equal($$"""{"quantity":{{proposed}},"undone":true}""", ofSku[0].GetProperty("after").ToString());
        Assert.Equal("import", ofSku[2].Text("action"));
    }

    [Fact]
    public async Task A_change_that_cannot_be_recorded_is_not_made()
    {
        string store = postgres.NewStore();
        double proposed = await PlanFirst(store);
        using Node node = await new Node(store).Ready();
        Postgres.Execute(store, "ALTER TABLE audit ADD CHECK (false) NOT VALID");

        Assert.Equal(500, await node.StatusOf("POST", "overrides", Override));
        Assert.Equal(proposed, (await node.Get("orders"))[0].Number("quantity"));
    }

    private static async Task AssertRecord(Node node, double proposed)
    {
        string local = "cli:" + Environment.UserName;
        JsonElement[] oldestFirst = [.. (await node.Get("audit")).EnumerateArray().Reverse()];
        (string, string)[] expected =
        [
            (local, "import"),
            (local, "plan"),
            ("key:SKUGRID_API_KEY", "key-created"),
            ("key:ann", "override"),
            ("key:ann", "settings"),
            ("key:ann", "replan"),
        ];
        Assert.Equal(expected, oldestFirst.Select(entry => (entry.Text("actor"), entry.Text("action"))));

        JsonElement ofSku = await node.Get("audit?sku=A&actor=key:ann");
        Assert.Equal("""{"leadTime":2}""", ofSku[0].GetProperty("before").ToString());
        Assert.Equal("""{"leadTime":3}""", ofSku[0].GetProperty("after").ToString());
        Assert.Equal(proposed, ofSku[1].GetProperty("before").Number("quantity"));
        Assert.Equal(70, ofSku[1].GetProperty("after").Number("quantity"));
        JsonElement oldest = await node.Get("audit?before=3");
        Assert.Equal([2, 1], oldest.Numbers("id"));
        Assert.Equal(400, await node.StatusOf("GET", "audit?action=nothing"));
    }

    private async Task<double> PlanFirst(string store)
    {
        string folder = work.Folder(SteadyShop.Items("A"), SteadyShop.Sales("A"));
        Outcome plan = await work.Plan(folder, "--store", store);
        return plan.Number("quantity");
    }
}
