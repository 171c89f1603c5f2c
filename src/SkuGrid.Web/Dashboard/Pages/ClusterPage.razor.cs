using SkuGrid.Grains;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>The nodes with their load, and the latest runs.</summary>
public partial class ClusterPage
{
    private const int RunsShown = 30;

    private NodeReport[] nodes = [];
    private List<Run> runs = [];

    private FigureColumn<Run>[] RunColumns =>
        [
            new("Took", Duration),
            new("SKUs", run => Shop.Units(run.Done)),
            new("Failed", run => Shop.Units(run.Failed)),
            new("Attempt", run => Shop.Units(run.Attempt)),
        ];

    private string StoreName => Database is PostgresDatabase ? "PostgreSQL" : "SQLite, which holds one node";

    private int AnsweringNodes => nodes.Count(Answers);

    private int SkuGrains => nodes.Sum(node => node.Skus);

    private int Tunings => nodes.Sum(node => node.Load?.Tunings ?? 0);

    private int WhatIfs => nodes.Sum(node => node.Load?.WhatIfs ?? 0);

    internal override async Task LoadAsync()
    {
        NodeReport[] reports = await Task.Run(() => NodeGrain.ReportAsync(Grains));
        runs = await ReadAsync(session => session.RunsAsync(RunsShown));
        nodes = reports;
    }

    /// <inheritdoc/>
    protected override void OnInitialized() => Watch(LoadAsync);

    private static bool Answers(NodeReport node) => node.Load is not null;

    // A silent node borrows the colour of a stock-out.
    private static string StatusStyle(NodeReport node) => Answers(node) ? "good" : "Stockout";

    private static string StatusText(NodeReport node) =>
        node.Status == "Active" && !Answers(node) ? "Not answering" : node.Status;

    private static string StartTime(NodeReport node) =>
        Show.Time(DateTime.SpecifyKind(node.StartedAt, DateTimeKind.Utc));

    private string Duration(Run run) =>
        run.FinishedAt is { } end ? $"{Shop.Units((end - run.StartedAt).TotalSeconds)} s" : "running";
}
