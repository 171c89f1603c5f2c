using System.CommandLine;
using SkuGrid.Inventory;
using SkuGrid.Planning;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class TargetsCommand : Command
{
    private const int MostCells = 2000;

    public TargetsCommand(Terminal terminal)
        : base("targets", "Compute a table of the best FP3 targets, over variability, cost ratio and lead time.")
    {
        Option<double[]?> cvs = CommonOptions.Numbers("--cv", "Standard deviations of demand over its mean. [default: 0.5,1,2]");
        Option<double[]?> ratios = CommonOptions.Numbers("--cost-ratio", "Lost-sale costs over the holding cost. [default: 4,9,19,99]");
        Option<double[]?> leadTimes = CommonOptions.Numbers("--lead-time", "Lead times. [default: 1,2,4,8]");
        Option<bool> json = CommonOptions.Json();
        foreach (Option option in (Option[])[cvs, ratios, leadTimes, json])
            Add(option);
        SetAction(async (parsed, cancellation) =>
        {
            double[] Given(Option<double[]?> option, double least, double most, params double[] usual) => parsed.GetValue(option) is not [_, ..] given ? usual
                : given.All(value => value >= least && value <= most && (option != leadTimes || value % 1 == 0)) ? [.. given.Distinct()]
                : throw new InputException(option.Name, Invariant($"each must be a {(option == leadTimes ? "whole " : "")}number from {least} to {most}."));

            double[] columns = Given(leadTimes, 0, Projection.MaxLeadTime, 1, 2, 4, 8);
            Cell[] cells = [.. from cv in Given(cvs, 0.01, 10, 0.5, 1, 2) from ratio in Given(ratios, 0.01, 100_000, 4, 9, 19, 99) from leadTime in columns select new Cell(cv, ratio, (int)leadTime, 0)];
            if (cells.Length > MostCells)
                throw new InputException("--cv", $"the table would have {cells.Length} cells, and the limit is {MostCells}.");
            int done = 0;
            await terminal.WithProgressAsync("Tuning", progress => Task.Run(() => Parallel.For(0, cells.Length, new() { CancellationToken = cancellation }, i =>
            {
                cells[i] = cells[i] with { Target = Fp3Targets.Best(cells[i].Cv, cells[i].CostRatio, cells[i].LeadTime, cancellation) };
                progress(Interlocked.Increment(ref done), cells.Length);
            })));
            if (parsed.GetValue(json))
                terminal.WriteJson(cells);
            else
                Write(terminal.Results, cells.Chunk(columns.Length).ToArray());
            return ExitCode.Done;
        });
    }

    private static void Write(TextWriter writer, Cell[][] rows) => Terminal.WriteTable(
        writer,
        ["cv", "Cost ratio", .. rows[0].Select(cell => Invariant($"L = {cell.LeadTime}"))],
        textColumns: 0,
        rows.Select(row => (string[])[Invariant($"{row[0].Cv}"), Invariant($"{row[0].CostRatio}"), .. row.Select(cell => Invariant($"{cell.Target:0.000}"))]));

    private sealed record Cell(double Cv, double CostRatio, int LeadTime, double Target);
}
