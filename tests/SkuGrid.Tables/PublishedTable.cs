using System.Collections.Concurrent;

namespace SkuGrid.Tables;

/// <summary>The work for one case of a table.</summary>
internal delegate IEnumerable<Figure> TableCase();

/// <param name="Name">What the command line calls it.</param>
/// <param name="Cases">The work for each of its cases.</param>
/// <param name="Stride">The quick part takes one case in so many.</param>
internal sealed record PublishedTable(string Name, Func<IEnumerable<TableCase>> Cases, int Stride)
{
    public static IReadOnlyList<PublishedTable> All { get; } =
    [
        ByRow("optimal", file: "test-bed", LostSalesTables.Optimal, stride: 1),
        ByRow("test-bed", file: "test-bed", LostSalesTables.TestBed, stride: 11),
        ByRow("long-lead-times", file: "long-lead-times", LostSalesTables.LongLeadTimes, stride: 20),
        ByRow("constant-order", file: "constant-order", LostSalesTables.ConstantOrder, stride: 1),
        ByRow("continuous-demand", file: "continuous-demand", LostSalesTables.ContinuousDemand, stride: 97),
        ByRow("fill-rate", file: "fill-rate", FillRateTables.BaseStock, stride: 1),
        ByRow("fill-rate-optimum", file: "fill-rate", FillRateTables.Optimum, stride: 7),
        ByRow("fill-rate-stock", file: "fill-rate", FillRateTables.StockSaved, stride: 103),
        ByRow("min-max", file: "min-max", MinMaxTable.Figures, stride: 18),
        ByRow("partial-rejection", file: "partial-rejection", CompoundPoissonTables.Partial, stride: 1),
        ByRow("complete-rejection", file: "complete-rejection", CompoundPoissonTables.Complete, stride: 1),
        new("forecast-evolution", BackorderTables.Scenarios, Stride: 100),
        ByRow("customer-retention", file: "customer-retention", BackorderTables.Retention, stride: 1),
        ByRow("joint-orders", file: "joint-orders", JointTables.TwoItems, stride: 1),
        new("large-suppliers", JointTables.LargeSuppliers, Stride: 8),
        ByRow("random-lead-times", file: "random-lead-times", LeadTimeTables.Exact, stride: 6),
        ByRow("long-random-lead-times", file: "random-lead-times-simulated", LeadTimeTables.Simulated, stride: 27),
        ByRow("shelf-life", file: "shelf-life", FreshTables.TestBed, stride: 8),
        ByRow("shelf-life-de-moor", file: "shelf-life-de-moor", FreshTables.DeMoor, stride: 3),
        new("shelf-life-with-rules", FreshTables.WithRules, Stride: 8),
    ];

    /// <summary>Works through the cases in parallel, and returns their figures in the table's order.</summary>
    public Figure[] Recompute(bool quick = false)
    {
        int stride = quick ? Stride : 1;
        TableCase[] chosen = [.. Cases().Where((_, index) => index % stride == 0)];
        ParallelQuery<TableCase> inParallel = Partitioner.Create(chosen, loadBalance: true).AsParallel().AsOrdered();
        return [.. inParallel.SelectMany(work => work().ToArray())];
    }

    private static PublishedTable ByRow(string name, string file, Func<Row, IEnumerable<Figure>> figures, int stride)
    {
        TableCase CaseOf(Row row) => () => figures(row);

        return new PublishedTable(name, () => Row.Of(file).Select(CaseOf), stride);
    }
}
