using SkuGrid.Inventory.FillRates;

namespace SkuGrid.Inventory.Exact;

/// <summary>Finds the best (R,s,S) by trying each S above and below a guess, with the best s for it.</summary>
internal sealed class MinMaxSearch
{
    // Cost has a sawtooth in S, since s moves in whole steps. The search ends once it has risen by more than any tooth.
    private const double Rise = 1.05;
    private const int Teeth = 6;

    private const int Up = 1;
    private const int Down = -1;

    private readonly LostSalesSystem system;
    private readonly MarkovChain chain;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<MinMaxPolicy, Performance> runs = [];

    // The policy to beat never orders. It loses every sale, and so meets no target.
    private MinMaxPolicy best = new(-1, 0);
    private double leastCost;

    private MinMaxSearch(LostSalesSystem system, MarkovChain chain, CancellationToken cancellation)
    {
        this.system = system;
        this.chain = chain;
        this.cancellation = cancellation;
        leastCost = system.HasLostSaleCost ? system.LostSaleCost * system.Demand.Mean : double.PositiveInfinity;
    }

    /// <exception cref="TooLargeException">The chains are too large to evaluate so many.</exception>
    public static MinMaxPolicy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        var chain = new MarkovChain(system, MarkovChain.Quick / 30);
        Demand throughCycle = system.Demand.Sum(system.LeadTime + system.ReviewPeriod);
        double safeLevel = throughCycle.Fractile(1 / (1 + system.CostRatio));
        double batch = Math.Max(1, Math.Round(system.Eoq));
        chain.Check(CountStates(system, safeLevel, batch), safeLevel + batch);

        double point = Math.Round(GuessReorderPoint(system, throughCycle));
        var guess = new MinMaxPolicy(point, Math.Max(1, point + batch));
        double levelLimit = 3 * (safeLevel + batch) + 100;
        var search = new MinMaxSearch(system, chain, cancellation);
        search.Walk(guess, Up, levelLimit);
        search.Walk(guess, Down, levelLimit);
        return search.best;
    }

    // Orders are rare where batches are large, so that few are in transit together.
    private static double CountStates(LostSalesSystem system, double safeLevel, double batch)
    {
        int slots = ReviewCycle.Of(system).Slots;
        int together = (int)Math.Min(slots - 1, Math.Ceiling(safeLevel / batch));
        double withFewOrders = StateSpace.Count(together, slots) * StateSpace.Count(together + 1, safeLevel) + batch;
        return Math.Min(StateSpace.Count(slots, safeLevel + batch), withFewOrders);
    }

    private static double GuessReorderPoint(LostSalesSystem system, Demand throughCycle) =>
        system.Goal.Kind == GoalKind.FillRate
            ? new FillRateMinMax(system).TijmsGroenevelt().ReorderPoint
            : throughCycle.Mean;

    private void Walk(MinMaxPolicy start, int direction, double levelLimit)
    {
        double point = start.ReorderPoint;
        double leastOnWalk = double.PositiveInfinity;
        int dearerInARow = 0;
        for (double level = start.Level; level >= 1 && level < levelLimit && dearerInARow < Teeth; level += direction)
        {
            point = BestReorderPoint(level, point);
            Performance run = Run(point, level);
            if (!system.IsMetBy(run))
            {
                if (direction == Down)
                    return;
                continue;
            }

            dearerInARow = run.Cost > Rise * leastOnWalk ? dearerInARow + 1 : 0;
            leastOnWalk = Math.Min(leastOnWalk, run.Cost);
            if (run.Cost < leastCost)
            {
                best = new(point, level);
                leastCost = run.Cost;
            }
        }
    }

    private double BestReorderPoint(double level, double guess)
    {
        double point = Math.Clamp(guess, 0, level - 1);
        while (true)
        {
            if (Improves(point, Up, level))
                point++;
            else if (Improves(point, Down, level))
                point--;
            else
                return point;
        }
    }

    // Under a penalty the best s for an S is found downhill. Under a target it is the least that meets it.
    private bool Improves(double point, int direction, double level)
    {
        double next = point + direction;
        if (next < 0 || next >= level)
            return false;
        if (system.HasLostSaleCost)
            return Run(next, level).Cost < Run(point, level).Cost;
        return direction == Down ? system.IsMetBy(Run(next, level)) : !system.IsMetBy(Run(point, level));
    }

    private Performance Run(double point, double level)
    {
        var policy = new MinMaxPolicy(point, level);
        if (!runs.TryGetValue(policy, out Performance? run))
        {
            run = chain.Evaluate(policy, cancellation);
            runs[policy] = run;
        }

        return run;
    }
}
