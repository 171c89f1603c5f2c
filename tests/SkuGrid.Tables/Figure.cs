using System.Globalization;

namespace SkuGrid.Tables;

/// <summary>How far our figure may lie below and above the published one.</summary>
internal sealed record Rule(string Text, double Below, double Above, bool Relative = false)
{
    public static Rule Equal { get; } = new("equal", 0, 0);

    /// <summary>For a figure that is shown, though nothing is claimed of it.</summary>
    public static Rule Shown { get; } = new("shown only", double.PositiveInfinity, double.PositiveInfinity);

    public static Rule Within(double distance) => new($"within {distance}", distance, distance);

    public static Rule WithinPercent(double percent) => new($"within {percent}%", percent, percent, Relative: true);

    public static Rule OrCheaper(double percent) => new($"within {percent}%, or cheaper", double.PositiveInfinity, percent, Relative: true);
}

/// <summary>A published figure beside ours. <c>Known</c> is the reason why this one may differ, if there is one.</summary>
internal sealed record Figure(string Case, string Name, double Published, double Ours, Rule Rule, string? Known = null)
{
    public double Gap => Rule.Relative ? 100 * (Ours / Published - 1) : Ours - Published;

    public bool Agrees => Gap >= -Rule.Below - 1e-9 && Gap <= Rule.Above + 1e-9;

    public bool Fails => !Agrees && Known is null;
}

/// <summary>A row of a published table.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public double this[string column] => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public static Row[] Of(string file)
    {
        using var reader = new StreamReader(typeof(Row).Assembly.GetManifestResourceStream(file) ?? throw new FileNotFoundException(file));
        string[][] lines = [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#').Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(line => new Row(lines[0].Zip(line).ToDictionary()))];
    }

    public string Text(string column) => cells[column];
}

/// <param name="Name">What the command line calls it.</param>
/// <param name="Cases">The work for each of its cases.</param>
/// <param name="Stride">The quick part takes one case in so many.</param>
internal sealed record PublishedTable(string Name, Func<IEnumerable<Func<IEnumerable<Figure>>>> Cases, int Stride)
{
    public static IReadOnlyList<PublishedTable> All { get; } =
    [
        ByRow("optimal", "test-bed", LostSalesTables.Optimal, 1),
        ByRow("test-bed", "test-bed", LostSalesTables.TestBed, 11),
        ByRow("long-lead-times", "long-lead-times", LostSalesTables.LongLeadTimes, 20),
        ByRow("constant-order", "constant-order", LostSalesTables.ConstantOrder, 1),
        ByRow("continuous-demand", "continuous-demand", LostSalesTables.ContinuousDemand, 97),
        ByRow("fill-rate", "fill-rate", FillRateTables.BaseStock, 1),
        ByRow("fill-rate-optimum", "fill-rate", FillRateTables.Optimum, 7),
        ByRow("fill-rate-stock", "fill-rate", FillRateTables.StockSaved, 103),
        ByRow("min-max", "min-max", FillRateTables.MinMax, 18),
        ByRow("partial-rejection", "partial-rejection", CompoundPoissonTables.Partial, 1),
        ByRow("complete-rejection", "complete-rejection", CompoundPoissonTables.Complete, 1),
        new("forecast-evolution", BackorderTables.Scenarios, 100),
        ByRow("customer-retention", "customer-retention", BackorderTables.Retention, 1),
    ];

    public Figure[] Recompute(bool quick = false) =>
        [.. System.Collections.Concurrent.Partitioner.Create(Cases().Where((_, i) => !quick || i % Stride == 0).ToArray(), loadBalance: true).AsParallel().AsOrdered().SelectMany(work => work().ToArray())];

    private static PublishedTable ByRow(string name, string file, Func<Row, IEnumerable<Figure>> figures, int stride) =>
        new(name, () => Row.Of(file).Select(row => (Func<IEnumerable<Figure>>)(() => figures(row))), stride);
}
