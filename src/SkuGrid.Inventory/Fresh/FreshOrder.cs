using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Ordering;

namespace SkuGrid.Inventory.Fresh;

/// <summary>What is expected of an order of goods with a shelf life.</summary>
/// <param name="StockOnArrival">The stock that it finds.</param>
/// <param name="StockoutChance">The chance of a shortage between its arrival and the next.</param>
/// <param name="Waste">The units of it that are thrown away.</param>
/// <param name="Expiring">The lots of the supply, each with the units that are thrown away.</param>
internal sealed record FreshOutlook(double StockOnArrival, double StockoutChance, double Waste, Lot[] Expiring);

/// <summary>
/// One order of goods with a shelf life. First the rule for later orders is tuned on the look-ahead. Then the order is the
/// quantity after which that rule costs least, which is one step of policy iteration (Bertsekas's rollout).
/// </summary>
internal sealed class FreshOrder : IDisposable
{
    // Quantities are tried in steps of this share of demand's standard deviation.
    private const double Stride = 0.25;

    // Keeps a quantity that should be a whole number of packs from being rounded down.
    private const double Slack = 1e-6;

    private readonly FreshProblem problem;
    private readonly FreshCosts costs;
    private readonly Rollout rollout;
    private LaterRule? rule;

    public FreshOrder(FreshProblem problem)
    {
        costs = problem.Target is { } target ? problem.Costs.Implying(target, problem.Life) : problem.Costs;
        this.problem = problem with { Costs = costs };
        rollout = new(this.problem);
    }

    private LaterRule Rule => rule ??= new RuleSearch(problem, rollout).Best();

    public void Dispose() => rollout.Dispose();

    /// <summary>The quantity to order, within the rules.</summary>
    public AllowedOrder Best()
    {
        if (rollout.InCover.Mean <= 0)
            return default;

        double room =
            problem.Rules.MaxStock > 0 ? problem.Rules.MaxStock - rollout.HighStockOnArrival() : double.MaxValue;
        double need = problem.Target is { } target ? ForTarget(target) : CheapestOrNone();
        return problem.Rules.Apply(need, problem.Whole ? OrderRules.WholeUnitsIn(room) : room);
    }

    public FreshOutlook Outlook(double quantity)
    {
        double[] waste = rollout.Waste(quantity, Rule);
        IEnumerable<Lot> expiring = rollout.Schedule.Lots.Zip(waste, (lot, units) => lot with { Quantity = units });
        return new(
            rollout.MeanStockOnArrival(),
            DemandAfterExpiry().ChanceOfAnyOr(rollout.Service(quantity).StockoutChance, problem.Whole),
            waste[0],
            Expiring: [.. expiring.Skip(rollout.Schedule.Deliveries.Length)]
        );
    }

    private Moments DemandAfterExpiry()
    {
        (int arrival, int next) = problem.Arrivals();
        int expires = arrival + problem.Life;
        return expires < next ? problem.Demand(expires, next).Total : default;
    }

    private double CheapestOrNone()
    {
        (double quantity, double cost) = Cheapest(least: problem.Smallest);
        return cost < rollout.Cost(quantity: 0, Rule, costs) ? quantity : 0;
    }

    private (double Quantity, double Cost) Cheapest(double least)
    {
        double grain = problem.Grain;
        double stride = grain * Math.Max(1, Math.Round(Stride * rollout.Sd / grain));
        double byRule = rollout.OrderBy(Rule);
        double start = grain * Math.Round((byRule > 0 ? byRule : Rule.Batch) / grain);

        var search = new Descent(quantity => rollout.Cost(quantity, Rule, costs), least, double.MaxValue);
        double best = search.From(start, stride, finest: stride);
        double refined = stride > grain ? search.Vertex(best, stride) : best;
        return (Math.Max(least, grain * Math.Round(refined / grain)), search.CostAt(best));
    }

    // The target is met by each order, and only an order cost is a reason for more.
    private double ForTarget(Goal target)
    {
        bool Meets(double quantity)
        {
            CoverService service = rollout.Service(quantity);
            double shortage =
                target.Kind == GoalKind.FillRate
                    ? service.Lost / rollout.InCover.Mean
                    : service.PeriodsShort / rollout.Cover;
            return shortage <= 1 - target.Value;
        }

        if (Meets(0))
            return 0;

        // Large quantities are sought to a hundredth of the spread.
        const double Fineness = 0.01;
        double unit = Math.Max(Fineness * rollout.Sd, Fineness * Fineness * rollout.InCover.Mean);
        unit = problem.Whole ? Math.Max(1, Math.Round(unit)) : unit;
        double need =
            unit
            * Search.Least(units => Meets(unit * units), rollout.InCover.Mean / unit, rollout.Sd / unit, whole: true);
        if (costs.Order == 0)
            return need;

        double least = Math.Max(problem.Smallest, problem.Grain * Math.Ceiling(need / problem.Grain - Slack));
        return Cheapest(least).Quantity;
    }
}
