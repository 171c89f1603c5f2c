using System.CommandLine;
using SkuGrid.Planning.Solving;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class SolveCommand : Command
{
    private readonly SolveOptions problem = new();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public SolveCommand(Terminal terminal)
        : base("solve", "Tune and evaluate policies for one item with stationary demand.")
    {
        this.terminal = terminal;
        problem.AddTo(this);
        Add(json);
        SetAction((parsed, cancellation) => RunAsync(problem.ReadRequest(parsed), parsed.GetValue(json), cancellation));
    }

    private async Task<int> RunAsync(SolveRequest request, bool asJson, CancellationToken cancellation)
    {
        Solution[] solutions = await SolveInParallelAsync(request, cancellation);
        Print(solutions, request, asJson);
        return ExitCode.Done;
    }

    private static Task<Solution[]> SolveInParallelAsync(SolveRequest request, CancellationToken cancellation)
    {
        Func<CancellationToken, Solution>[] solvers = request.Prepare();
        return Task.WhenAll(solvers.Select(solve => Task.Run(() => solve(cancellation), cancellation)));
    }

    private void Print(Solution[] solutions, SolveRequest request, bool asJson)
    {
        foreach (Solution solution in solutions.Where(solution => solution.MissesTarget is true))
            terminal.Warn($"{solution.Policy} falls short of the service target.");

        if (asJson)
            terminal.WriteJson(solutions);
        else
            WriteTable(terminal.Results, solutions, withOrder: request.State is not null);
    }

    private static void WriteTable(TextWriter writer, Solution[] solutions, bool withOrder)
    {
        List<TextColumn<Solution>> columns =
        [
            new("Policy", solution => solution.Policy),
            new("Parameters", solution => solution.Parameters.ToString()),
            new("Cost", solution => Invariant($"{solution.Cost:N3}")),
            new("± (95%)", solution => Invariant($"{solution.CostHalfWidth:N3}")),
            new("Fill rate", solution => Invariant($"{solution.FillRate:0.00%}")),
            new("Non-stockout", solution => Invariant($"{solution.NonStockout:0.00%}")),
            new("Average stock", solution => Invariant($"{solution.AverageStock:N2}")),
            new("Order cv", solution => Invariant($"{solution.OrderCv:N2}")),
        ];
        if (solutions[0].Waste is not null)
            columns.Add(new("Waste", solution => Invariant($"{solution.Waste:N3}")));
        if (withOrder)
            columns.Add(new("Order", solution => Invariant($"{solution.Order:#,0.##}")));
        TextTable.Write(writer, columns, textColumns: 2, solutions);

        if (solutions[0].BackorderBound is { } bound)
        {
            writer.WriteLine(
                Invariant($"With backorders the least cost would be {bound:N3}, ")
                    + "which the optimal policy and the best PIL never exceed."
            );
        }
    }
}
