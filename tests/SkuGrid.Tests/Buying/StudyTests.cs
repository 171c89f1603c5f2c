using System.Text.Json;
using SkuGrid.Planning.Studies;
using SkuGrid.Planning.Supply;
using SkuGrid.Tests.Purchasing;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Buying;

public sealed class StudyTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_backtest_of_the_store_costs_what_that_of_its_files_does_on_any_node()
    {
        string store = postgres.NewStore();
        string folder = new Wholesale(work, store).FirstFolder(
            stock: 20,
            Wholesale.Suppliers("min_value,delivery_cost", "200,3")
        );
        await work.Plan(folder, "--store", store).Succeeded();
        using var first = new Node(store);
        using var second = new Node(store);
        await Task.WhenAll(first.Ready(), second.Ready());

        await first.Post("studies/backtest", "{}");
        JsonElement result = (await second.StudyEnded("backtest")).GetProperty("latest").GetProperty("result");

        // Of 56 days, 16 are for the shelves to fill, and half of the rest count.
        string[] rules =
        [
            "--policy",
            "fp3",
            "--policy",
            "days-of-cover",
            "--policy",
            "safety-stock",
            "--policy",
            "best-safety-stock",
        ];
        JsonElement ofFiles = await Run([
                "backtest",
                folder,
                "--from",
                SteadyShop.Iso(20),
                "--warmup",
                "16",
                "--json",
                .. rules,
            ])
            .Json();
        Assert.Equal((SteadyShop.Iso(36), SteadyShop.Iso(55)), (result.Text("from"), result.Text("to")));
        Assert.Equal(4, result.Array("trials").Length);
        foreach ((JsonElement trial, JsonElement expected) in result.Array("trials").Zip(ofFiles.EnumerateArray()))
        {
            Assert.Equal(expected.Number("cost"), trial.Number("cost"), 6);
            Assert.Equal(expected.Number("fillRate"), trial.Number("fillRate"), 6);
            Assert.Equal(2 * expected.Number("averageStock"), trial.Number("stockValue"), 6);
        }
    }

    [Fact]
    public async Task A_higher_fill_rate_takes_more_stock_and_a_cancelled_study_leaves_the_last_result()
    {
        await work.Plan(InRepository("samples/corner-shop")).Succeeded();
        using Node node = await new Node(work.Store).Ready();

        await node.Post("studies/fill-rates", """{"group":"drinks"}""");
        JsonElement latest = (await node.StudyEnded("fill-rates")).GetProperty("latest");
        JsonElement[] ladder = latest.GetProperty("result").Array("trials")[1..];

        Assert.Equal(8, latest.GetProperty("result").Integer("replayed"));
        Assert.Equal([0.9, 0.95, 0.97, 0.98, 0.99], ladder.Select(trial => trial.Number("target")));
        Assert.All(ladder, trial => Assert.Equal(trial.Number("target"), trial.Number("fillRate"), tolerance: 0.03));
        Assert.All(ladder.Zip(ladder[1..]), step =>
            Assert.True(step.First.Number("stockValue") < step.Second.Number("stockValue"))
        );

        await node.Post("studies/fill-rates", "{}");
        Assert.Equal(409, await node.StatusOf("POST", "studies/fill-rates", """{"group":"bakery"}"""));
        JsonElement cancelled = await node.Post("studies/fill-rates/cancel", null);
        Assert.Equal("The replay was cancelled.", cancelled.GetProperty("progress").Text("failure"));
        Assert.Equal(latest.GetRawText(), cancelled.GetProperty("latest").GetRawText());
    }

    [Theory]
    [InlineData("{}", "a replay needs 24 days of them, and the store has 9")]
    [InlineData("""{"supplier":"Nobody"}""", "no active SKU with sales matches")]
    public async Task A_study_with_nothing_to_replay_says_why(string filter, string cause)
    {
        await work.Plan(work.Folder(SteadyShop.Items("A"), SalesFile(SteadySales("A", "2025-03-01", 5, days: 9))))
            .Succeeded();
        using Node node = await new Node(work.Store).Ready();

        await node.Post("studies/backtest", filter);

        Assert.Contains(cause, (await node.StudyEnded("backtest")).GetProperty("progress").Text("failure"));
    }

    [Fact]
    public void A_sample_takes_a_suppliers_order_whole_and_scales_by_turnover()
    {
        // Ten locations each buy ten products together, of which the five with a turnover are asked about.
        var suppliers = new SupplierBook([new Supplier(new("Mill", "")) { MinValue = 100 }]);
        StudyCandidate Candidate(int id) =>
            new(id, new("Mill", $"L{id / 10}"), IsAsked: id % 2 == 0, Turnover: id / 10 + 1, Demand: 1);

        var sample = StudySample.Of([.. Enumerable.Range(0, 100).Select(Candidate)], suppliers, enough: 25);

        Assert.Equal([10, 10, 10], sample.Skus.CountBy(sku => sku.Account).Select(account => account.Value));
        Assert.Equal(50, sample.Asked);
        Assert.Equal(5 * 55, sample.Scale * sample.Skus.Where(sku => sku.IsAsked).Sum(sku => sku.Turnover), 9);
    }
}
