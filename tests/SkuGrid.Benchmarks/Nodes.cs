using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SkuGrid.Benchmarks;

/// <summary>How SKUs and tunings spread over a cluster. All its nodes share this machine, so the times show overhead and not scaling.</summary>
internal static class Nodes
{
    private const int Skus = 10_000;

    public static async Task RunAsync()
    {
        using var work = new Workspace();
        using var postgres = new Postgres();
        string folder = work.Generated(Skus, 28);
        foreach (int count in new[] { 1, 2, 4 })
        {
            string store = postgres.NewStore();
            Node[] nodes = [.. Enumerable.Range(0, count).Select(_ => new Node(store))];
            try
            {
                await Task.WhenAll(nodes.Select(node => node.Ready()));
                (await Workspace.Run("plan", folder, "--server", nodes[0].Url)).Succeeded();
                string[] metrics = await Task.WhenAll(nodes.Select(async node => (await node.Send("GET", "/metrics")).Body));
                string Shares(string name) => string.Join(", ", metrics.Select(text => Regex.Match(text, $@"(?m)^{name}\S* (\d+)") is { Success: true } found ? int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture) : 0));
                await nodes[0].Tick("2025-12-02");
                await nodes[0].Tick("2025-12-03");
                JsonElement run = await nodes[0].Get("runs/2025-12-03");
                double seconds = (run.GetProperty("finishedAt").GetDateTimeOffset() - run.GetProperty("startedAt").GetDateTimeOffset()).TotalSeconds;
                Console.WriteLine($"{count} node(s): SKUs {Shares("skugrid_sku_ticks_total")}; tunings {Shares("skugrid_tunings_total")}; a warm tick {seconds:F1} s");
            }
            finally
            {
                Array.ForEach(nodes, node => node.Dispose());
            }
        }
    }
}
