namespace SkuGrid.Inventory;

/// <summary>The best (R,S) and (R,s,S) for whole-number demand, each candidate evaluated exactly. Null where the chains are too large.</summary>
internal static class ExactSearch
{
    // Cost has a sawtooth in S, since s moves in whole steps. The search ends once it has risen by more than any tooth.
    private const double Rise = 1.05;
    private const int Teeth = 6;

    /// <summary>The least level that meets a fill rate. It lies between the bounds of Bijvank and Vis, section 3.</summary>
    public static Policy? BaseStock(LostSalesSystem system, CancellationToken cancellation) => Within(system, MarkovChain.Quick, chain =>
    {
        var levels = new FillRateLevels(system);
        chain.Check(StateSpace.Count(new ReviewCycle(system).Slots, levels.BackorderBound()), levels.BackorderBound());
        return new BaseStockPolicy(Search.Least(level => system.IsMetBy(chain.Evaluate(new BaseStockPolicy(level), cancellation)), levels.MeanValue(roundUp: true), 1, whole: true));
    });

    public static Policy? MinMax(LostSalesSystem system, CancellationToken cancellation) => Within(system, MarkovChain.Quick / 30, chain =>
    {
        Demand total = system.Demand.Sum(system.LeadTime + system.ReviewPeriod);
        double safe = total.Fractile(1 / (1 + system.CostRatio)), batch = Math.Max(1, Math.Round(system.Eoq));

        // Orders are rare where batches are large, so that few are in transit together.
        int slots = new ReviewCycle(system).Slots, together = (int)Math.Min(slots - 1, Math.Ceiling(safe / batch));
        chain.Check(Math.Min(StateSpace.Count(slots, safe + batch), StateSpace.Count(together, slots) * StateSpace.Count(together + 1, safe) + batch), safe + batch);

        Dictionary<MinMaxPolicy, Performance> runs = [];
        Performance Run(double point, double level) =>
            runs.TryGetValue(new(point, level), out Performance? known) ? known : runs[new(point, level)] = chain.Evaluate(new MinMaxPolicy(point, level), cancellation);

        // Under a target the best s for an S is the least that meets it. Under a penalty it is found downhill.
        double BestPoint(double level, double point)
        {
            bool Better(double from, double to) => to >= 0 && to < level && (system.Goal.Kind == GoalKind.LostSaleCost
                ? Run(to, level).Cost < Run(from, level).Cost
                : system.IsMetBy(Run(to < from ? to : from, level)) == to < from);

            point = Math.Clamp(point, 0, level - 1);
            while (Better(point, point + 1) || Better(point, point - 1))
                point += Better(point, point + 1) ? 1 : -1;
            return point;
        }

        (MinMaxPolicy best, double least) = (new(-1, 0), system.Goal.Kind == GoalKind.LostSaleCost ? system.LostSaleCost * system.Demand.Mean : double.PositiveInfinity);
        double guess = Math.Round(system.Goal.Kind == GoalKind.FillRate ? new FillRateMinMax(system).TijmsGroenevelt().ReorderPoint : total.Mean), start = Math.Max(1, guess + batch);
        foreach (int direction in (int[])[1, -1])
        {
            (double point, double nearest, int worse) = (guess, double.PositiveInfinity, 0);
            for (double level = start; level >= 1 && worse < Teeth && level < 3 * (safe + batch) + 100; level += direction)
            {
                Performance run = Run(point = BestPoint(level, point), level);
                if (!system.IsMetBy(run) && direction < 0)
                    break;
                if (system.IsMetBy(run))
                    (nearest, worse) = (Math.Min(nearest, run.Cost), run.Cost > Rise * nearest ? worse + 1 : 0);
                if (system.IsMetBy(run) && run.Cost < least)
                    (best, least) = (new(point, level), run.Cost);
            }
        }

        return best;
    });

    private static Policy? Within(LostSalesSystem system, double limit, Func<MarkovChain, Policy> search)
    {
        try
        {
            return search(new(system, limit));
        }
        catch (TooLargeException)
        {
            return null;
        }
    }
}
