using System.Text.Json;
using SkuGrid.Grains;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Cluster;

public sealed class PartTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(257)]
    [InlineData(40_000)]
    [InlineData(50_000_000)]
    public void Parts_hold_every_sku_once(int skus)
    {
        SkuRange[] parts = SkuRange.PartsOf(skus);

        Assert.Equal(parts.Select(part => part.LastId).Prepend(0), parts.Select(part => part.AfterId).Append(skus));
        Assert.All(parts, part => Assert.InRange(part.Count, 1, 16_384));
    }

    [Fact]
    public void A_node_gets_three_of_its_own_parts_and_takes_others_only_when_it_is_idle()
    {
        string[] nodes = ["a", "b"];
        var queue = new PartQueue<string>(count: 10);

        Assert.Equal([(0, "a"), (2, "a"), (4, "a"), (1, "b"), (3, "b"), (5, "b")], queue.Deal(nodes, _ => false));
        Array.ForEach([0, 2, 4], queue.Finish);
        Assert.Equal([(6, "a"), (8, "a")], queue.Deal(nodes, _ => false));
        queue.Finish(6);
        Assert.Empty(queue.Deal(nodes, _ => false));
        queue.Finish(8);
        queue.PutBack(5);
        Assert.Equal([(9, "a")], queue.Deal(nodes, isResting: node => node == "b"));
    }

    [Theory]
    [InlineData("totalWeight", "renamed")]
    [InlineData("\"totalWeight\":0", "\"totalWeight\":0,\"added\":1")]
    [InlineData(",\"totalWeight\":0", "")]
    public void Sums_from_a_version_with_other_fields_are_refused(string ours, string theirs)
    {
        string sent = JsonSerializer.Serialize(new PoolSums(PeriodCalendar.Daily), SiloExtensions.Messages);
        PoolSums Receive(string json) => JsonSerializer.Deserialize<PoolSums>(json, SiloExtensions.Messages);

        Assert.Empty(Receive(sent).Members);
        Assert.Throws<JsonException>(() => Receive(sent.Replace(ours, theirs)));
    }

    [Fact]
    public async Task Two_nodes_learn_the_pool_and_share_the_skus_and_order_as_one_process_does()
    {
        string folder = work.Generated(skus: 600, days: 120, promoted: true);
        string store = postgres.NewStore();
        using var first = new Node(store);
        using var second = new Node(store);
        await Task.WhenAll(first.Ready(), second.Ready());

        string alone = await work.Plan(folder).Output();
        Assert.Equal(alone, await Workspace.Run("plan", folder, "--server", first.Url).Output());

        string poolAlone = await Workspace.WithStore(work.Store, session =>
            session.SingleAsync("SELECT pool FROM pools", row => row.GetString(0))
        );
        Assert.Equal(poolAlone, Postgres.Execute(store, "SELECT pool FROM pools"));
        foreach (Node node in new[] { first, second })
            Assert.Contains("skugrid_sku_ticks_total", await node.BodyOf("GET", "/metrics"));
    }
}
