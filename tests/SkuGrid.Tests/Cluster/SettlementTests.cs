using System.Text.Json;
using Npgsql;

namespace SkuGrid.Tests.Cluster;

public sealed class SettlementTests(Postgres postgres) : IDisposable
{
    private const int Skus = 300;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_node_that_dies_between_proposing_and_settling_leaves_each_order_placed_once()
    {
        Day[] days = await work.Days(Skus, count: 3);
        string store = postgres.NewStore();
        using (Node first = await new Node(store).Ready())
        {
            await first.AssertPlans(days[0]);
            await first.SendSales(days[1]);
            await using NpgsqlConnection brake = await Brake.Holding(store, "LOCK run_settlements IN SHARE MODE");
            await first.StartRun(days[1]);

            const string Waiting =
                "SELECT COUNT(*) FROM pg_locks WHERE relation = 'run_settlements'::regclass AND NOT granted";
            await ChildProcess.Until(
                () => Task.FromResult($"{Postgres.Execute(store, Waiting)}" != "0"),
                () => first.Process.Log
            );
            JsonElement run = await first.Get("runs/" + days[1].Date);
            Assert.Equal((Skus, false), (run.Integer("done"), run.TryGetProperty("finishedAt", out _)));
            first.Process.Signal("KILL");
        }

        using Node second = await new Node(store).Ready();
        await second.AssertEndsWithOrdersOf(days[1]);
        await second.AssertPlans(days[2]);
        Assert.Contains("the supplier's next order", days[0].Orders + days[1].Orders);
    }
}
