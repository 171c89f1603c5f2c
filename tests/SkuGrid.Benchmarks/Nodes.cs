using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SkuGrid.Benchmarks;

/// <summary>
/// How SKUs and tunings spread over a cluster. All its nodes share this machine, so the times show overhead and not
/// scaling.
/// </summary>
internal static class Nodes
{
    private const int Skus = 10_000;
    private const int Days = 28;

    private static readonly int[] ClusterSizes = [1, 2, 4];

    public static async Task RunAsync()
    {
        using var work = new Workspace();
        using var postgres = new Postgres();
        string folder = work.Generated(Skus, Days, assorted: true);
        foreach (int size in ClusterSizes)
        {
            string store = postgres.NewStore();
            Node[] nodes = [.. Enumerable.Range(0, size).Select(_ => new Node(store))];
            try
            {
                await MeasureAsync(nodes, folder);
            }
            finally
            {
                foreach (Node node in nodes)
                    node.Dispose();
            }
        }
    }

    private static async Task MeasureAsync(Node[] nodes, string folder)
    {
        await Task.WhenAll(nodes.Select(node => node.Ready()));
        Outcome plan = await Workspace.Run("plan", folder, "--server", nodes[0].Url);
        plan.Succeeded();

        string[] metrics = await Task.WhenAll(nodes.Select(MetricsAsync));
        string skus = ByNode(metrics, "skugrid_sku_ticks_total");
        string tunings = ByNode(metrics, "skugrid_tunings_total");
        double seconds = await WarmTickSecondsAsync(nodes[0]);
        Console.WriteLine($"{nodes.Length} node(s): SKUs {skus}; tunings {tunings}; a warm tick {seconds:F1} s");
    }

    private static async Task<string> MetricsAsync(Node node)
    {
        var response = await node.Send("GET", "/metrics");
        return response.Body;
    }

    private static string ByNode(string[] metrics, string counter) =>
        string.Join(", ", metrics.Select(text => CounterValue(text, counter)));

    private static int CounterValue(string metrics, string counter)
    {
        Match line = Regex.Match(metrics, $@"^{counter}\S* (\d+)", RegexOptions.Multiline);
        return line.Success ? int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>Ticks the two days after the first plan, and times the second.</summary>
    private static async Task<double> WarmTickSecondsAsync(Node node)
    {
        await node.Tick("2025-12-02");
        await node.Tick("2025-12-03");
        JsonElement run = await node.Get("runs/2025-12-03");
        DateTimeOffset started = run.GetProperty("startedAt").GetDateTimeOffset();
        DateTimeOffset finished = run.GetProperty("finishedAt").GetDateTimeOffset();
        return (finished - started).TotalSeconds;
    }
}
