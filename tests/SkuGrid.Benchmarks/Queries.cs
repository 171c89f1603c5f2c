using System.Diagnostics;
using SkuGrid.Planning.Items;

namespace SkuGrid.Benchmarks;

/// <summary>How long a dashboard waits for a SKU's grain while its node ticks.</summary>
internal static class Queries
{
    // Queries are sent on time whether or not the earlier ones have been answered, so a pause counts in full.
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    public static async Task DuringTicksAsync(string store, int skus, int daysSold)
    {
        using Node node = await new Node(store).Ready();
        var till = new Till(skus, daysSold);
        SkuId[] ids = [.. Fleets.Simulated(skus).Select(sku => sku.Item.Id)];
        var random = new Random(1);

        foreach (string which in new[] { "first", "second" })
        {
            string date = await till.SellAsync(node);
            await MillisecondsAsync(node, ids[0]);
            var clock = Stopwatch.StartNew();
            Task tick = node.Tick(date);

            List<Task<double>> queries = [];
            using var timer = new PeriodicTimer(Interval);
            while (!tick.IsCompleted && await timer.WaitForNextTickAsync())
                queries.Add(MillisecondsAsync(node, ids[random.Next(ids.Length)]));

            await tick;
            double[] sorted = [.. (await Task.WhenAll(queries)).Order()];
            Console.WriteLine(
                $"a node's {which} tick, {clock.Elapsed.TotalSeconds:F1} s, with {sorted.Length:N0} queries: "
                    + $"p50 {Timing.Median(sorted):F0} ms, p99 {sorted[sorted.Length * 99 / 100]:F0} ms, longest {sorted[^1]:F0} ms"
            );
        }
    }

    private static async Task<double> MillisecondsAsync(Node node, SkuId id)
    {
        long start = Stopwatch.GetTimestamp();
        await node.Get($"skus/state?sku={id.Sku}&location={id.Location}");
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
