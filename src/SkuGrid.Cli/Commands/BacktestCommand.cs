using System.CommandLine;
using SkuGrid.Files;
using SkuGrid.Planning;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class BacktestCommand : Command
{
    private readonly Option<DateOnly?> from = CommonOptions.Date("--from", "The first period to plan. Earlier sales are history.").Required();
    private readonly Option<int?> warmup = CommonOptions.Whole("--warmup", "Periods at the start that are not counted, while the empty shelves fill. [default: 0]", 0, 100_000);
    private readonly Option<string[]> policies = new("--policy") { Description = $"Any policy of solve, {RuleOfThumb.DaysOfCover} or {RuleOfThumb.SafetyStock}; may be repeated. [default: the items' own, then common rules]" };
    private readonly Option<bool> ownShelf = new("--own-shelf") { Description = "Let each policy see only what its own shelf would have sold." };
    private readonly Option<string> ordersOut = new("--orders-out") { Description = "A file for the first policy's orders." };
    private readonly Option<string> report = new("--report") { Description = "A file for an HTML page with charts." };
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly FolderOptions folder;
    private readonly Terminal terminal;

    public BacktestCommand(Terminal terminal)
        : base("backtest", "Replay recorded sales, and compare what policies would have cost.")
    {
        foreach (Option option in (Option[])[from, warmup, policies, ownShelf, ordersOut, report, json])
            Add(option);
        (this.terminal, folder) = (terminal, new(this));
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (string? ordersPath, string? reportPath) = (parsed.GetValue(ordersOut), parsed.GetValue(report));
        OutputFile.Check(ordersPath, "--orders-out");
        OutputFile.Check(reportPath, "--report");
        Input input = folder.Read(parsed);
        var backtest = new Backtest(new(input, folder.Period(parsed)), parsed.GetValue(from) ?? default, parsed.GetValue(warmup) ?? 0, parsed.GetValue(ownShelf));
        string?[] names = backtest.Policies(parsed.GetValue(policies) ?? [], input.Warnings.Add);
        input.Warnings.ForEach(terminal.Warn);

        int done = 0;
        BacktestResult[] results = await terminal.WithProgressAsync("Replaying", progress => Task.Run(() => names
            .Select((name, i) => backtest.Run(name, keepOrders: i == 0 && ordersPath is not null, () => progress(++done, names.Length * backtest.Periods), cancellation)).ToArray()));

        foreach (BacktestResult result in results.Where(result => result.StoodIn > 0))
            terminal.Warn(Invariant($"{result.Policy}: {result.StoodIn:N0} of {result.CostBySku.Length * (long)backtest.Periods:N0} orders were placed by fp3, since demand was too large or uneven for the SKU's own policy."));
        if (ordersPath is not null)
            OrdersFile.Write(ordersPath, results[0].Orders);
        if (reportPath is not null)
            OutputFile.WriteText(reportPath, writer => BacktestReport.Write(writer, backtest, results));
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(results);
            return ExitCode.Done;
        }

        (string Header, Func<BacktestResult, double> Cost)[] others = [("Backorders", result => result.BackorderCost), ("Ordering", result => result.OrderCost)];
        others = [.. others.Where(kind => results.Any(result => kind.Cost(result) > 0))];
        string[] headers = ["Policy", "Cost", "Holding", "Lost sales", .. others.Select(kind => kind.Header), "Fill rate", "Average stock", "Order cv"];
        Terminal.WriteTable(terminal.Results, headers, textColumns: 1, results.Select(result => (string[])
        [
            result.Policy,
            Invariant($"{result.Cost:N1}"),
            Invariant($"{result.HoldingCost:N1}"),
            Invariant($"{result.LostSaleCost:N1}"),
            .. others.Select(kind => Invariant($"{kind.Cost(result):N1}")),
            Invariant($"{result.FillRate:0.0%}"),
            Invariant($"{result.AverageStock:N1}"),
            Invariant($"{result.OrderCv:N2}"),
        ]));
        return ExitCode.Done;
    }
}
