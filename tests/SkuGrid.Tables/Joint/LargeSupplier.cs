using SkuGrid.Inventory;
using SkuGrid.Inventory.Joint;

namespace SkuGrid.Tables;

/// <summary>A supplier with many items, and the rules that SkuGrid is compared with. All face the same demand.</summary>
internal sealed class LargeSupplier
{
    private const int WarmUp = 100;
    private const int TuningSeed = 1;
    private const int TestSeed = 2;

    // From slow and dear to fast and cheap. The supplier has equally many of each.
    private static readonly (double Mean, double Holding, double Penalty)[] Kinds =
    [
        (0.1, 2, 100),
        (0.2, 1, 30),
        (0.3, 0.5, 50),
        (0.5, 1, 60),
        (0.8, 0.3, 12),
        (1, 1, 25),
        (1.5, 0.4, 30),
        (2.5, 0.5, 20),
        (4, 0.2, 15),
        (6, 0.3, 10),
    ];

    private readonly SteadyItem[] kinds;
    private readonly SteadyItem[] items;
    private readonly SupplierTerms terms;
    private readonly int periods;
    private readonly Dictionary<int, MinMaxPolicy[]> levelsByCycle = [];

    public LargeSupplier(int count, SupplierTerms terms, double lineCost, int periods)
    {
        this.periods = periods;
        kinds = [.. Kinds.Select(kind => new SteadyItem(kind.Mean, kind.Holding, kind.Penalty, lineCost))];
        items = [.. Enumerable.Range(0, count).Select(index => kinds[index % kinds.Length])];
        this.terms = terms;
    }

    private delegate double[] Rule(int period, int[] stocks);

    public double UnitsEachPeriod => items.Sum(item => item.Mean);

    private double Copies => (double)items.Length / kinds.Length;

    public double OfSkuGrid() => Cost((_, stocks) => SteadyItem.Settle(items, stocks, terms), TestSeed);

    /// <summary>The least that the items cost under (s,S) rules and a fixed cycle, without the deliveries. It is exact.</summary>
    public double OfStock(int cycle)
    {
        double OfKind(SteadyItem kind, Policy levels) =>
            Solver.EvaluateExactly(kind.System(cycle, kind.LineCost), levels).Cost;
        return Copies * kinds.Zip(Levels(cycle), OfKind).Sum();
    }

    /// <summary>An order every so many periods, in which each item follows the (s,S) that is exactly best for that cycle.</summary>
    public (int Cycle, double Cost) OfFixedCycle()
    {
        double Exactly(int cycle) => terms.DeliveryCost / cycle + OfStock(cycle);

        int best = 1;
        while (Exactly(best + 1) < Exactly(best))
            best++;
        return (best, Cost((period, stocks) => period % best == 0 ? UpToLevels(best, stocks) : Nothing(), TestSeed));
    }

    /// <summary>
    /// An order whenever an item falls to its must-order point. Those points, and the cycle that the can-order points and
    /// levels are set for, are tuned on other demand.
    /// </summary>
    public double OfCanOrder(int nearCycle)
    {
        Rule CanOrder(int cycle, double safety)
        {
            double[] points = [.. items.Select(item => 2 * item.Mean + safety * Math.Sqrt(2 * item.Mean) - 1)];
            return (_, stocks) =>
                stocks.Index().Any(each => each.Item <= points[each.Index]) ? UpToLevels(cycle, stocks) : Nothing();
        }

        IEnumerable<int> cycles = Enumerable.Range(nearCycle - 2, 6).Where(cycle => cycle > 0);
        IEnumerable<double> safeties = Enumerable.Range(-16, 24).Select(step => step / 4.0);
        Rule[] rules = [.. cycles.SelectMany(_ => safeties, CanOrder)];
        return Cost(rules.MinBy(rule => Cost(rule, TuningSeed)) ?? rules[0], TestSeed);
    }

    /// <summary>
    /// The delivery cost is split among the items, and each is solved exactly by itself (Atkins and Iyogun, 1988). No rule
    /// costs less. The split gives the items that order most often the same economic cycle.
    /// </summary>
    public double LowerBound()
    {
        double ShareAt(SteadyItem kind, double cycle) =>
            Math.Max(0, kind.HoldingCost * kind.Mean * cycle * cycle / 2 - kind.LineCost);

        double cycle = 0;
        while (Copies * kinds.Sum(kind => ShareAt(kind, cycle + 0.01)) <= terms.DeliveryCost)
            cycle += 0.01;

        double Alone(SteadyItem kind)
        {
            LostSalesSystem system = kind.System(review: 1, kind.LineCost + ShareAt(kind, cycle));
            return Solver.EvaluateExactly(system, Solver.Tune(system, PolicyFamily.Optimal)).Cost;
        }

        return Copies * kinds.Sum(Alone);
    }

    private double[] Nothing() => new double[items.Length];

    private MinMaxPolicy[] Levels(int cycle)
    {
        MinMaxPolicy Best(SteadyItem kind) =>
            Solver.Tune(kind.System(cycle, kind.LineCost), PolicyFamily.MinMax) as MinMaxPolicy ?? new(-1, 0);
        if (!levelsByCycle.TryGetValue(cycle, out MinMaxPolicy[]? levels))
            levelsByCycle[cycle] = levels = [.. kinds.Select(Best)];
        return levels;
    }

    private double[] UpToLevels(int cycle, int[] stocks)
    {
        MinMaxPolicy[] levels = Levels(cycle);
        double Order(int stock, int item)
        {
            MinMaxPolicy own = levels[item % levels.Length];
            return stock <= own.ReorderPoint ? own.Level - stock : 0;
        }

        return [.. stocks.Select(Order)];
    }

    private double Cost(Rule rule, int seed)
    {
        var random = new Random(seed);
        int[] stocks = new int[items.Length];
        double cost = 0;
        for (int period = -WarmUp; period < periods; period++)
        {
            double[] order = rule(period + WarmUp, stocks);
            cost += period < 0 ? 0 : TwoItemChain.PeriodCost(items, terms, stocks, order);
            for (int item = 0; item < items.Length; item++)
                stocks[item] = (int)(Math.Max(0, stocks[item] - items[item].Demand.Sample(random)) + order[item]);
        }

        return cost / periods;
    }
}
