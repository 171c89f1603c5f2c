using MathNet.Numerics;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Tunes the simple rules for one item with a shelf life, and evaluates any rule.</summary>
internal sealed class FreshSolver(FreshSystem system, CancellationToken cancellation)
{
    private const int TuningSeed = 1;
    private const int EvaluationSeed = 2;

    // A look-ahead takes a thousand times as long as a simple rule.
    private const int PeriodsOfLookAhead = 30_000;
    private const int PeriodsOfSimpleRule = 1_000_000;
    private const int TimesShorterInTuning = 15;

    // Where a short run shows that a chain may have more states, it is simulated instead.
    private const double MostLikelyStates = 300_000;
    private const int PeriodsOfTrial = 400;

    private FreshSimulation? tuning;

    private double Stride
    {
        get
        {
            double stride = Math.Sqrt((system.LeadTime + system.ReviewPeriod) * system.Demand.Total.Variance) / 5;
            return system.IsWhole ? Math.Max(1, Math.Round(stride)) : Math.Max(stride, 1e-3 * system.Demand.Total.Mean);
        }
    }

    // The work of a period grows with the length of the state.
    private int SimplePeriods => PeriodsOfSimpleRule / Math.Max(1, system.StateLength / 8);

    public FreshRun EvaluateExactly(FreshRule rule) => new FreshChain(system, rule).Evaluate(cancellation);

    public FreshRun Evaluate(FreshRule rule, bool looksAhead)
    {
        if (system.CanBeExact && AgeSpace.Size(system.StateLength + 1, GreatestPosition(rule)) <= MostLikelyStates)
            return EvaluateExactly(rule);

        int periods = looksAhead ? PeriodsOfLookAhead * system.ReviewPeriod : SimplePeriods;
        return new FreshSimulation(system, periods, EvaluationSeed).Run(rule, cancellation);
    }

    public double BestBaseStock()
    {
        var search = new Descent(level => Score(FreshRules.BaseStock(system, level)), least: 0, double.MaxValue);
        double covered = (system.LeadTime + system.ReviewPeriod) * system.Demand.Total.Mean;
        return search.From(Math.Ceiling(covered / Stride) * Stride, Stride, finest: Stride);
    }

    /// <summary>The level when empty, the level and the breakpoint, by local search from several starts.</summary>
    public (double LevelWhenEmpty, double Level, double Breakpoint) BestLowEw()
    {
        Dictionary<(int, int, int), double> known = [];
        double ScoreAt((int Empty, int Level, int Break) at)
        {
            if (!known.TryGetValue(at, out double score))
            {
                known[at] = score = Score(
                    FreshRules.LowEw(system, at.Empty * Stride, at.Level * Stride, at.Break * Stride)
                );
            }
            return score;
        }

        (int, int, int) Descend((int Empty, int Level, int Break) start)
        {
            (int Empty, int Level, int Break) best = Around(start).MinBy(ScoreAt);
            return ScoreAt(best) < ScoreAt(start) ? Descend(best) : start;
        }

        // With a lead time it pays to order less after a stock-out, and where the freshest is taken, more.
        int level = (int)Math.Round(BestBaseStock() / Stride);
        (int, int, int)[] starts = [(level, level, level), (level / 2, level, level), (3 * level / 2, level - 1, 2)];
        (int empty, int full, int breakpoint) = starts.Select(Descend).MinBy(ScoreAt);
        return (empty * Stride, full * Stride, breakpoint * Stride);
    }

    /// <summary>FP3's chance of no stock-out.</summary>
    public double BestNonStockout()
    {
        const double MostLogit = 7;
        var brief = new FreshSimulation(system, PeriodsOfLookAhead / 10 * system.ReviewPeriod, TuningSeed);
        double ScoreAt(double logit) => Score(Fp3(SpecialFunctions.Logistic(logit)), brief);
        return SpecialFunctions.Logistic(
            new Descent(ScoreAt, -MostLogit, MostLogit).From(start: 2, stride: 0.5, finest: 0.25)
        );
    }

    public FreshRule Fp3(double target) => FreshRules.LookAhead(system with { Target = Goal.NonStockout(target) });

    private static IEnumerable<(int Empty, int Level, int Break)> Around((int Empty, int Level, int Break) point)
    {
        int[] moves = [0, -1, 1];
        return from empty in moves
            from level in moves
            from breakpoint in moves
            select (
                Math.Max(0, point.Empty + empty),
                Math.Max(0, point.Level + level),
                Math.Max(1, point.Break + breakpoint)
            );
    }

    private double GreatestPosition(FreshRule rule)
    {
        double greatest = 0;
        double Watched(double[] state)
        {
            double order = rule(state);
            greatest = Math.Max(greatest, state.Sum() + order);
            return order;
        }

        new FreshSimulation(system, PeriodsOfTrial, TuningSeed).Run(Watched, cancellation);
        return greatest;
    }

    // Under a service target, any rule that meets it is better than one that does not.
    private double Score(FreshRule rule, FreshSimulation? sample = null)
    {
        const double Prohibitive = 1e100;
        sample ??= tuning ??= new(system, SimplePeriods / TimesShorterInTuning, TuningSeed);
        (Performance run, double waste) = sample.Run(rule, cancellation);
        if (system.Target is not { } target)
            return run.Cost;
        if (!target.IsMetBy(run))
            return Prohibitive * (1 + target.Value - target.ServiceIn(run));
        return run.Cost > 0 ? run.Cost : waste + run.AverageStock;
    }
}
