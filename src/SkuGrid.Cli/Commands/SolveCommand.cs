using System.CommandLine;
using SkuGrid.Inventory;
using SkuGrid.Planning;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class SolveCommand : Command
{
    private readonly Option<string> demand = new("--demand") { Description = $"One of {string.Join(", ", SolveRequest.DemandNames)}.", Required = true };
    private readonly Option<double?> mean = CommonOptions.Number("--mean", "Mean demand per period.");
    private readonly Option<double?> sd = CommonOptions.Number("--sd", "Its standard deviation, where the mean does not fix it.");
    private readonly Option<double?> shift = CommonOptions.Number("--shift", "For mixed-erlang: the least demand of a period.");
    private readonly Option<double[]?> probabilities = Numbers("--probabilities", "For table: the chances of 0, 1, 2, … units.");
    private readonly Option<int?> leadTime = CommonOptions.Whole("--lead-time", "Periods from order to arrival.", 0, Projection.MaxLeadTime).Required();
    private readonly Option<double?> holdingCost = CommonOptions.Number("--holding-cost", "Per unit left at the end of a period.").Required();
    private readonly Option<double?> lostSaleCost = CommonOptions.Number("--lost-sale-cost", "Per unit of demand lost.");
    private readonly Option<double?> fillRate = CommonOptions.Number("--fill-rate", "Instead of a cost: the share of demand to serve.");
    private readonly Option<double?> nonStockout = CommonOptions.Number("--non-stockout", "Instead of a cost: the share of periods without a shortage.");
    private readonly Option<string[]> policies = new("--policy") { Description = $"One of {string.Join(", ", PolicyFamily.All)}; may be repeated. [default: all]" };
    private readonly Option<double?> target = CommonOptions.Number("--target", "Fix the policy's parameter instead of tuning it.");
    private readonly Option<double[]?> state = Numbers("--state", "Stock after this period's arrival, then the later arrivals; adds the order for that state.");
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public SolveCommand(Terminal terminal)
        : base("solve", "Tune and evaluate policies for one item with stationary demand.")
    {
        this.terminal = terminal;
        foreach (Option option in (Option[])[demand, mean, sd, shift, probabilities, leadTime, holdingCost, lostSaleCost, fillRate, nonStockout, policies, target, state, json])
            Add(option);
        SetAction(RunAsync);
    }

    private static Option<double[]?> Numbers(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "a,b,…",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result => result.Tokens[0].Value.Split(',').Select(CommonOptions.ParseNumber).ToArray() is var numbers && !numbers.Contains(null)
            ? [.. numbers.OfType<double>()]
            : CommonOptions.Refuse<double[]>(result, name, "a list of numbers with commas between them"),
    };

    private static string Describe(PolicyParameters parameters) =>
        parameters.Target is { } target ? Invariant($"target {target:0.####}") : Invariant($"level {parameters.Level:0.##}");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = new SolveRequest
        {
            Demand = parsed.GetRequiredValue(demand).ToLowerInvariant(),
            Mean = parsed.GetValue(mean),
            Sd = parsed.GetValue(sd),
            Shift = parsed.GetValue(shift),
            Probabilities = parsed.GetValue(probabilities) is [_, ..] table ? table : null,
            LeadTime = parsed.GetValue(leadTime) ?? 0,
            HoldingCost = parsed.GetValue(holdingCost) ?? 0,
            LostSaleCost = parsed.GetValue(lostSaleCost),
            FillRate = parsed.GetValue(fillRate),
            NonStockout = parsed.GetValue(nonStockout),
            Policies = parsed.GetValue(policies) ?? [],
            Target = parsed.GetValue(target),
            State = parsed.GetValue(state) is [_, ..] given ? given : null,
        };
        Solution[] solutions = await Task.WhenAll(request.Prepare().Select(solve => Task.Run(() => solve(cancellation), cancellation)));
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(solutions);
            return ExitCode.Done;
        }

        int columns = request.State is null ? 8 : 9;
        string[] headers = ["Policy", "Parameters", "Cost", "± (95%)", "Fill rate", "Non-stockout", "Average stock", "Order cv", "Order"];
        Terminal.WriteTable(terminal.Results, headers[..columns], textColumns: 2, solutions.Select(each => new[]
        {
            each.Policy,
            Describe(each.Parameters),
            Invariant($"{each.Cost:N3}"),
            Invariant($"{each.CostHalfWidth:N3}"),
            Invariant($"{each.FillRate:0.00%}"),
            Invariant($"{each.NonStockout:0.00%}"),
            Invariant($"{each.AverageStock:N2}"),
            Invariant($"{each.OrderCv:N2}"),
            Invariant($"{each.Order:#,0.##}"),
        }[..columns]));
        return ExitCode.Done;
    }
}
