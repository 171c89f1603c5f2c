using System.Text.Json;

namespace SkuGrid.Benchmarks;

/// <summary>
/// What more nodes gain. They all share this machine, so each one's processor time is measured, and then the time of a
/// tick while each is held to a small share of a core.
/// </summary>
internal static class Nodes
{
    private const int Skus = 40_000;
    private const int TicksToWarmUp = 2;
    private const int TicksMeasured = 3;
    private const double ShareOfCore = 0.2;

    private static readonly int[] ClusterSizes = [1, 2, 4];

    public static async Task RunAsync()
    {
        using var work = new Workspace();
        using var postgres = new Postgres();
        string tuned = postgres.NewStore();
        await Fleets.PlanForAWeekAsync(work, tuned, Skus);
        string backup = work.PathOf("tuned.dump");
        Postgres.Dump(tuned, backup);

        foreach (int size in ClusterSizes)
        {
            string store = postgres.Restore(backup);
            Node[] nodes = [.. Enumerable.Range(0, size).Select(_ => new Node(store))];
            try
            {
                await Task.WhenAll(nodes.Select(node => node.Ready()));
                await MeasureAsync(nodes, new Till(Skus, daysSold: Fleets.DaysOfTuning));
            }
            finally
            {
                foreach (Node node in nodes)
                    node.Dispose();
            }
        }
    }

    private static async Task MeasureAsync(Node[] nodes, Till till)
    {
        List<double[]> ticks = [];
        for (int tick = 0; tick < TicksToWarmUp + TicksMeasured; tick++)
            ticks.Add(await ProcessorSecondsAsync(nodes, await till.SellAsync(nodes[0])));

        List<double[]> warm = ticks[TicksToWarmUp..];
        double busiest = Timing.Median(warm.Select(seconds => seconds.Max()));
        double together = Timing.Median(warm.Select(seconds => seconds.Sum()));
        double throttled = await ThrottledSecondsAsync(nodes, await till.SellAsync(nodes[0]));
        Console.WriteLine(
            $"{nodes.Length} node(s): the busiest {busiest:F2} s of processor, and all {together:F2} s; "
                + $"{throttled:F1} s with {ShareOfCore:P0} of a core each"
        );
    }

    private static async Task<double[]> ProcessorSecondsAsync(Node[] nodes, string date)
    {
        TimeSpan[] before = [.. nodes.Select(node => node.Process.ProcessorTime)];
        await TickAsync(nodes[0], date);
        return [.. nodes.Zip(before, (node, start) => (node.Process.ProcessorTime - start).TotalSeconds)];
    }

    private static async Task<double> ThrottledSecondsAsync(Node[] nodes, string date)
    {
        using var throttle = new Throttle([.. nodes.Select(node => node.Process)], ShareOfCore);
        return await TickAsync(nodes[0], date);
    }

    /// <summary>Asks seldom how the tick stands, since answering takes the node's time too.</summary>
    /// <returns>Its seconds.</returns>
    private static async Task<double> TickAsync(Node node, string date)
    {
        JsonElement run = await node.Post("runs", $$"""{"date":"{{date}}"}""");
        JsonElement finishedAt;
        while (!run.TryGetProperty("finishedAt", out finishedAt))
        {
            await Task.Delay(millisecondsDelay: 500);
            run = await node.Get("runs/" + date);
        }

        Assert.Equal(0, run.Integer("failed"));
        return (finishedAt.GetDateTimeOffset() - run.GetProperty("startedAt").GetDateTimeOffset()).TotalSeconds;
    }
}
