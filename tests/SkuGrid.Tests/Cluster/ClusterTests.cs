using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cluster;

public sealed class ClusterTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task The_sample_client_follows_a_run_and_queries_a_sku_and_a_backup_carries_on()
    {
        string store = postgres.NewStore();
        int gateway = Postgres.FreePort();
        using var first = new Node(store, ["--gateway-port", $"{gateway}"]);
        using var second = new Node(store);
        await Task.WhenAll(first.Ready(), second.Ready());
        string folder = work.Generated(40, 20);
        foreach (string table in new[] { "items", "sales" })
            await second.Post(table, File.ReadAllText(Path.Combine(folder, table + ".csv")), "text/csv");

        string[] arguments = [$"127.0.0.1:{gateway}", "2025-12-01", "P00001", "S001"];
        using var client = new ChildProcess(arguments, program: TestSettings.SampleClient);
        string said = await client.Exited().Output();
        Assert.Contains("40 of 40 SKUs done", said);
        JsonElement orders = await second.Get("orders");
        Assert.Contains($"so the order is {orders[0].GetProperty("quantity")},", said);

        Outcome besideTheCluster = await work.Plan(folder, "--store", store);
        Assert.Contains("use --server", besideTheCluster.Errors);

        string backup = work.PathOf("backup.dump");
        Postgres.Dump(store, backup);
        string next = work.DayAfterGenerated();
        using Node revived = await new Node(postgres.Restore(backup)).Ready();
        string fromOriginal = await Run("plan", next, "--server", first.Url).Output();
        string fromBackup = await Run("plan", next, "--server", revived.Url).Output();
        Assert.Equal(fromOriginal, fromBackup);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_schedule_catches_up_once_and_flags_missing_sales(int nodeCount)
    {
        // A time half a day away keeps the due date from changing while the test runs.
        DateTime due = DateTime.UtcNow.AddHours(-12);
        string store = nodeCount == 1 ? work.Store : postgres.NewStore();
        string folder = work.Folder(
            ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\nA,1,1,9\n"),
            SalesFile(SteadySales("A", $"{due.AddDays(-10):yyyy-MM-dd}", quantity: 10, days: 7))
        );
        Outcome lastPlan = await work.Plan(folder, "--store", store);
        double forecast = lastPlan.Number("forecast");

        string[] schedule = ["--tick-at", $"{due:HH:mm}", "--time-zone", "UTC"];
        Node[] nodes = [.. Enumerable.Range(0, nodeCount).Select(_ => new Node(store, schedule))];
        try
        {
            await Task.WhenAll(nodes.Select(node => node.Ready()));
            await nodes[0].Finished($"{due:yyyy-MM-dd}");

            JsonElement runs = await nodes[0].Get("runs");
            Assert.Equal(2, runs.GetArrayLength());
            Assert.Equal(1, runs[0].Integer("attempt"));
            Assert.Equal(3, runs[0].Integer("missingSales"));
            JsonElement orders = await nodes[0].Get("orders");
            Assert.Equal(forecast, orders[0].Number("forecast"));
        }
        finally
        {
            foreach (Node node in nodes)
                node.Dispose();
        }
    }
}
