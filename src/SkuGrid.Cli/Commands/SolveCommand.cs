using System.CommandLine;
using SkuGrid.Inventory;
using SkuGrid.Planning;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class SolveCommand : Command
{
    private readonly Option<string> demand = new("--demand") { Description = $"One of {string.Join(", ", SolveDemand.Names)}.", Required = true };
    private readonly Option<double?> mean = CommonOptions.Number("--mean", "Mean demand per period.");
    private readonly Option<double?> sd = CommonOptions.Number("--sd", "Its standard deviation, where the mean does not fix it.");
    private readonly Option<double?> shift = CommonOptions.Number("--shift", "For mixed-erlang: the least demand of a period.");
    private readonly Option<double[]?> probabilities = CommonOptions.Numbers("--probabilities", "For table: the chances of 0, 1, 2, … units. For empirical sizes: of 1, 2, ….");
    private readonly Option<double?> rate = CommonOptions.Number("--rate", "For compound-poisson: customers per period.");
    private readonly Option<SizeKind?> size = CommonOptions.Choice<SizeKind>("--size", "The distribution of what one customer takes.");
    private readonly Option<double?> sizeMean = CommonOptions.Number("--size-mean", "Its mean.");
    private readonly Option<double?> sizeSd = CommonOptions.Number("--size-sd", "Its standard deviation, for negative-binomial sizes.");
    private readonly Option<Rejection?> rejection = CommonOptions.Choice<Rejection>("--rejection", "Whether a customer who finds too little takes it, or nothing. [default: partial]");
    private readonly Option<double?> leadTimeSd = CommonOptions.Number("--lead-time-sd", "For compound-poisson: simulate event by event, with lead times of this spread.");
    private readonly Option<double?> leadTime = CommonOptions.Number("--lead-time", "Periods from order to arrival.").Required();
    private readonly Option<double?> holdingCost = CommonOptions.Number("--holding-cost", "Per unit left at the end of a period.").Required();
    private readonly Option<double?> lostSaleCost = CommonOptions.Number("--lost-sale-cost", "Per unit of demand lost.");
    private readonly Option<double?> fillRate = CommonOptions.Number("--fill-rate", "Instead of a cost: the share of demand to serve.");
    private readonly Option<double?> nonStockout = CommonOptions.Number("--non-stockout", "Instead of a cost: the share of periods without a shortage.");
    private readonly Option<double?> backorderCost = CommonOptions.Number("--backorder-cost", "Instead of lost sales: per unit and period that demand waits.");
    private readonly Option<double?> orderCost = CommonOptions.Number("--order-cost", "Per order, whatever its size.");
    private readonly Option<int?> reviewPeriod = CommonOptions.Whole("--review-period", "Periods from one chance to order to the next. [default: 1]", 1, Projection.MaxLeadTime);
    private readonly Option<double?> packSize = CommonOptions.Number("--pack-size", "Orders are multiples of this.");
    private readonly Option<double?> minOrder = CommonOptions.Number("--min-order", "An order is 0, or at least this.");
    private readonly Option<double?> maxStock = CommonOptions.Number("--max-stock", "The most that the shelf holds.");
    private readonly Option<string[]> policies = new("--policy") { Description = $"One of {string.Join(", ", Policies.Names)}; may be repeated. [default: the main ones]" };
    private readonly Option<double?> target = CommonOptions.Number("--target", "Fix the policy's parameter instead of tuning it.");
    private readonly Option<double?> cap = CommonOptions.Number("--cap", "With --target, for capped-base-stock: the largest order.");
    private readonly Option<double?> reorderPoint = CommonOptions.Number("--reorder-point", "With --target, for min-max: the position that triggers an order.");
    private readonly Option<bool> exact = new("--exact") { Description = "Evaluate exactly even where that is slow, and refuse where it cannot be done." };
    private readonly Option<double[]?> state = CommonOptions.Numbers("--state", "Stock after this period's arrival, then the later arrivals; adds the order for that state.");
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public SolveCommand(Terminal terminal)
        : base("solve", "Tune and evaluate policies for one item with stationary demand.")
    {
        this.terminal = terminal;
        Option[] options =
        [
            demand, mean, sd, shift, probabilities, rate, size, sizeMean, sizeSd, rejection, leadTime, leadTimeSd, holdingCost, lostSaleCost, fillRate, nonStockout, backorderCost,
            orderCost, reviewPeriod, packSize, minOrder, maxStock, policies, target, cap, reorderPoint, state, exact, json,
        ];
        foreach (Option option in options)
            Add(option);
        SetAction(RunAsync);
    }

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
            BackorderCost = parsed.GetValue(backorderCost),
            Rate = parsed.GetValue(rate),
            Size = parsed.GetValue(size),
            SizeMean = parsed.GetValue(sizeMean),
            SizeSd = parsed.GetValue(sizeSd),
            Rejection = parsed.GetValue(rejection),
            LeadTimeSd = parsed.GetValue(leadTimeSd),
            OrderCost = parsed.GetValue(orderCost),
            ReviewPeriod = parsed.GetValue(reviewPeriod),
            PackSize = parsed.GetValue(packSize),
            MinOrder = parsed.GetValue(minOrder),
            MaxStock = parsed.GetValue(maxStock),
            Cap = parsed.GetValue(cap),
            ReorderPoint = parsed.GetValue(reorderPoint),
            Exact = parsed.GetValue(exact),
            Policies = parsed.GetValue(policies) ?? [],
            Target = parsed.GetValue(target),
            State = parsed.GetValue(state) is [_, ..] given ? given : null,
        };
        Solution[] solutions = await Task.WhenAll(request.Prepare().Select(solve => Task.Run(() => solve(cancellation), cancellation)));
        foreach (Solution each in solutions.Where(each => each.MissesTarget is true))
            terminal.Warn($"{each.Policy} falls short of the service target.");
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
            each.Parameters.ToString(),
            Invariant($"{each.Cost:N3}"),
            Invariant($"{each.CostHalfWidth:N3}"),
            Invariant($"{each.FillRate:0.00%}"),
            Invariant($"{each.NonStockout:0.00%}"),
            Invariant($"{each.AverageStock:N2}"),
            Invariant($"{each.OrderCv:N2}"),
            Invariant($"{each.Order:#,0.##}"),
        }[..columns]));
        if (solutions[0].BackorderBound is { } bound)
            terminal.Results.WriteLine(Invariant($"With backorders the least cost would be {bound:N3}, which the optimal policy and the best PIL never exceed."));
        return ExitCode.Done;
    }
}
