using System.CommandLine;
using System.CommandLine.Parsing;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Solving;

namespace SkuGrid.Cli;

/// <summary>The options that state the problem of <c>solve</c>.</summary>
internal sealed class SolveOptions
{
    // Demand.
    private readonly Option<string> demand = CommonOptions
        .Text("--demand", $"One of {string.Join(", ", SolveDemand.Names)}.")
        .Required();
    private readonly Option<double?> mean = CommonOptions.Number("--mean", "Mean demand per period.");
    private readonly Option<double?> sd = CommonOptions.Number(
        "--sd",
        "Its standard deviation, where the mean does not fix it."
    );
    private readonly Option<double?> shift = CommonOptions.Number(
        "--shift",
        "For mixed-erlang: the least demand of a period."
    );
    private readonly Option<double[]?> probabilities = CommonOptions.Numbers(
        "--probabilities",
        "For table: the chances of 0, 1, 2, … units. For empirical sizes: of 1, 2, …."
    );
    private readonly Option<double?> rate = CommonOptions.Number(
        "--rate",
        "For compound-poisson: customers per period."
    );
    private readonly Option<SizeKind?> size = CommonOptions.Choice<SizeKind>(
        "--size",
        "The distribution of what one customer takes."
    );
    private readonly Option<double?> sizeMean = CommonOptions.Number("--size-mean", "Its mean.");
    private readonly Option<double?> sizeSd = CommonOptions.Number(
        "--size-sd",
        "Its standard deviation, for negative-binomial sizes."
    );
    private readonly Option<Rejection?> rejection = CommonOptions.Choice<Rejection>(
        "--rejection",
        "Whether a customer who finds too little takes it, or nothing. [default: partial]"
    );

    // Lead time, costs and service.
    private readonly Option<double?> leadTimeSd = CommonOptions.Number(
        "--lead-time-sd",
        "For compound-poisson: simulate event by event, with lead times of this spread."
    );
    private readonly Option<double?> leadTime = CommonOptions.Number("--lead-time", "Periods from order to arrival.");
    private readonly Option<double[]?> arrivals = CommonOptions.Numbers(
        "--arrival-probabilities",
        "In place of --lead-time: each period an age of 0, 1, 2, … is drawn with these chances, "
            + "and all orders that will be at least that old in the next period arrive."
    );
    private readonly Option<double?> holdingCost = CommonOptions
        .Number("--holding-cost", "Per unit left at the end of a period.")
        .Required();
    private readonly Option<double?> lostSaleCost = CommonOptions.Number(
        "--lost-sale-cost",
        "Per unit of demand lost."
    );
    private readonly Option<double?> fillRate = CommonOptions.Number(
        "--fill-rate",
        "Instead of a cost: the share of demand to serve."
    );
    private readonly Option<double?> nonStockout = CommonOptions.Number(
        "--non-stockout",
        "Instead of a cost: the share of periods without a shortage."
    );
    private readonly Option<double?> backorderCost = CommonOptions.Number(
        "--backorder-cost",
        "Instead of lost sales: per unit and period that demand waits."
    );
    private readonly Option<double?> orderCost = CommonOptions.Number("--order-cost", "Per order, whatever its size.");

    // Rules of ordering.
    private readonly Option<int?> reviewPeriod = CommonOptions.Whole(
        "--review-period",
        "Periods from one chance to order to the next. [default: 1]",
        least: 1,
        most: Projection.MaxLeadTime
    );
    private readonly Option<double?> packSize = CommonOptions.Number("--pack-size", "Orders are multiples of this.");
    private readonly Option<double?> minOrder = CommonOptions.Number("--min-order", "An order is 0, or at least this.");
    private readonly Option<double?> maxStock = CommonOptions.Number("--max-stock", "The most that the shelf holds.");

    // Fresh goods.
    private readonly Option<int?> shelfLife = CommonOptions.Whole(
        "--shelf-life",
        "The periods in which a unit can be sold, from its arrival on. The holding cost may then be 0.",
        least: 1,
        most: 100_000
    );
    private readonly Option<double?> wasteCost = CommonOptions.Number(
        "--waste-cost",
        "Per unit thrown away. [default: the lost-sale cost]"
    );
    private readonly Option<double?> fifoShare = CommonOptions.Number(
        "--fifo-share",
        FormattableString.Invariant(
            $"The share of customers who take the oldest unit. [default: {Freshness.DefaultFifoShare}]"
        )
    );

    // What to compute.
    private readonly Option<string[]> policies = CommonOptions.Repeated(
        "--policy",
        $"One of {string.Join(", ", NamedPolicy.Names)}; may be repeated. [default: the main ones]"
    );
    private readonly Option<double?> target = CommonOptions.Number(
        "--target",
        "Fix the policy's parameter instead of tuning it."
    );
    private readonly Option<double?> cap = CommonOptions.Number(
        "--cap",
        "With --target, for capped-base-stock: the largest order."
    );
    private readonly Option<double?> reorderPoint = CommonOptions.Number(
        "--reorder-point",
        "With --target, for min-max: the position that triggers an order."
    );
    private readonly Option<bool> exact = CommonOptions.Flag(
        "--exact",
        "Evaluate exactly even where that is slow, and refuse where it cannot be done."
    );
    private readonly Option<double[]?> state = CommonOptions.Numbers(
        "--state",
        "Stock after this period's arrival, then the later arrivals; adds the order for that state."
    );

    public void AddTo(Command command)
    {
        command.AddOptions(demand, mean, sd, shift, probabilities, rate, size, sizeMean, sizeSd, rejection);
        command.AddOptions(leadTime, arrivals, leadTimeSd);
        command.Validators.Add(RequireOneLeadTime);
        command.AddOptions(holdingCost, lostSaleCost, fillRate, nonStockout, backorderCost, orderCost);
        command.AddOptions(reviewPeriod, packSize, minOrder, maxStock);
        command.AddOptions(shelfLife, wasteCost, fifoShare);
        command.AddOptions(policies, target, cap, reorderPoint, state, exact);
    }

    public SolveRequest ReadRequest(ParseResult parsed) =>
        new()
        {
            Demand = parsed.GetRequiredValue(demand).ToLowerInvariant(),
            Mean = parsed.GetValue(mean),
            Sd = parsed.GetValue(sd),
            Shift = parsed.GetValue(shift),
            Probabilities = NullIfEmpty(parsed.GetValue(probabilities)),
            LeadTime = parsed.GetValue(leadTime) ?? 0,
            ArrivalProbabilities = NullIfEmpty(parsed.GetValue(arrivals)),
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
            ShelfLife = parsed.GetValue(shelfLife),
            WasteCost = parsed.GetValue(wasteCost),
            FifoShare = parsed.GetValue(fifoShare),
            Cap = parsed.GetValue(cap),
            ReorderPoint = parsed.GetValue(reorderPoint),
            Exact = parsed.GetValue(exact),
            Policies = parsed.GetValue(policies) ?? [],
            Target = parsed.GetValue(target),
            State = NullIfEmpty(parsed.GetValue(state)),
        };

    private void RequireOneLeadTime(CommandResult given)
    {
        bool hasLeadTime = given.GetResult(leadTime) is not null;
        if (hasLeadTime == (given.GetResult(arrivals) is not null))
            given.AddError($"Option '{leadTime.Name}' is required, or {arrivals.Name} in its place.");
    }

    private static double[]? NullIfEmpty(double[]? numbers) => numbers is { Length: > 0 } ? numbers : null;
}
