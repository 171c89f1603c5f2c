using System.CommandLine;
using SkuGrid.Inventory;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class TargetsCommand : Command
{
    private const int MostCells = 2000;

    private static readonly Axis CvAxis = new(Least: 0.01, Most: 10, Usual: [0.5, 1, 2]);
    private static readonly Axis CostRatioAxis = new(Least: 0.01, Most: 100_000, Usual: [4, 9, 19, 99]);
    private static readonly Axis LeadTimeAxis = new(
        Least: 0,
        Most: Projection.MaxLeadTime,
        Usual: [1, 2, 4, 8],
        IsWhole: true
    );

    private readonly Option<double[]?> cvs = CommonOptions.Numbers(
        "--cv",
        "Standard deviations of demand over its mean. [default: 0.5,1,2]"
    );
    private readonly Option<double[]?> costRatios = CommonOptions.Numbers(
        "--cost-ratio",
        "Lost-sale costs over the holding cost. [default: 4,9,19,99]"
    );
    private readonly Option<double[]?> leadTimes = CommonOptions.Numbers(
        "--lead-time",
        "Lead times. [default: 1,2,4,8]"
    );
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public TargetsCommand(Terminal terminal)
        : base("targets", "Compute a table of the best FP3 targets, over variability, cost ratio and lead time.")
    {
        this.terminal = terminal;
        this.AddOptions(cvs, costRatios, leadTimes, json);
        SetAction((parsed, cancellation) => RunAsync(ReadRequest(parsed), cancellation));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(
            LeadTimes: ReadValues(parsed, leadTimes, LeadTimeAxis),
            Cvs: ReadValues(parsed, cvs, CvAxis),
            CostRatios: ReadValues(parsed, costRatios, CostRatioAxis),
            Json: parsed.GetValue(json)
        );

    private static double[] ReadValues(ParseResult parsed, Option<double[]?> option, Axis axis)
    {
        double[] given = parsed.GetValue(option) ?? [];
        if (given.Length == 0)
            return axis.Usual;
        if (!given.All(axis.Allows))
        {
            string kind = axis.IsWhole ? "whole number" : "number";
            throw new InputException(
                option.Name,
                Invariant($"each must be a {kind} from {axis.Least} to {axis.Most}.")
            );
        }

        return [.. given.Distinct()];
    }

    private async Task<int> RunAsync(Request request, CancellationToken cancellation)
    {
        Cell[] cells = [.. EmptyCells(request)];
        if (cells.Length > MostCells)
        {
            throw new InputException(
                cvs.Name,
                $"the table would have {cells.Length} cells, and the limit is {MostCells}."
            );
        }

        await terminal.WithProgressAsync("Tuning", progress =>
            Task.Run(() => FillTargets(cells, progress, cancellation))
        );

        if (request.Json)
            terminal.WriteJson(cells);
        else
            WriteTable(terminal.Results, cells, request.LeadTimes.Length);
        return ExitCode.Done;
    }

    /// <summary>Row after row of the table, which has a column for each lead time.</summary>
    private static IEnumerable<Cell> EmptyCells(Request request) =>
        from cv in request.Cvs
        from costRatio in request.CostRatios
        from leadTime in request.LeadTimes
        select new Cell(cv, costRatio, (int)leadTime, Target: 0);

    private static void FillTargets(Cell[] cells, ReportProgress progress, CancellationToken cancellation)
    {
        int done = 0;
        void Fill(int index)
        {
            Cell cell = cells[index];
            double target = Fp3Targets.Best(cell.Cv, cell.CostRatio, cell.LeadTime, cancellation);
            cells[index] = cell with { Target = target };
            progress(Interlocked.Increment(ref done), cells.Length);
        }

        Parallel.For(0, cells.Length, new ParallelOptions { CancellationToken = cancellation }, Fill);
    }

    private static void WriteTable(TextWriter writer, Cell[] cells, int cellsPerRow)
    {
        Cell[][] rows = [.. cells.Chunk(cellsPerRow)];
        List<TextColumn<Cell[]>> columns =
        [
            new("cv", row => Invariant($"{row[0].Cv}")),
            new("Cost ratio", row => Invariant($"{row[0].CostRatio}")),
        ];
        foreach ((int index, Cell cell) in rows[0].Index())
            columns.Add(new(Invariant($"L = {cell.LeadTime}"), row => Invariant($"{row[index].Target:0.000}")));
        TextTable.Write(writer, columns, textColumns: 0, rows);
    }

    /// <summary>The values that one dimension of the table may have, and those that it has by default.</summary>
    private sealed record Axis(double Least, double Most, double[] Usual, bool IsWhole = false)
    {
        public bool Allows(double value) => value >= Least && value <= Most && (!IsWhole || double.IsInteger(value));
    }

    private sealed record Request(double[] LeadTimes, double[] Cvs, double[] CostRatios, bool Json);

    private sealed record Cell(double Cv, double CostRatio, int LeadTime, double Target);
}
