using MathNet.Numerics.Distributions;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Finds the rule for later orders under which a look-ahead costs least.</summary>
internal sealed class RuleSearch(FreshProblem problem, Rollout rollout)
{
    // Safety is tried in steps of this share of demand's standard deviation.
    private const double Stride = 0.25;

    private const double LeastSafety = -8;
    private const double MostSafety = 12;

    // A slow mover's cost is flat between these levels, and may have a valley at any of them.
    private static readonly double[] LevelsOfSlowMover = [0, 0.75, 1.25, 1.75, 2.5, 3.5];

    private readonly Dictionary<LaterRule, double> known = [];
    private readonly double sd = rollout.Sd;

    public LaterRule Best()
    {
        double perPeriod = rollout.InCover.Mean / rollout.Cover;
        double extraPeriods = problem.Costs.Order > 0 ? Math.Round(problem.Cycle() - rollout.Cover) : 0;
        LaterRule best = WithBestSafety(FirstTry(Math.Max(0, extraPeriods) * perPeriod));
        if (problem.Costs.Order == 0 || perPeriod <= 0)
            return best;

        // Each length of the cycle has a best safety of its own.
        double CostOfBatch(double batch)
        {
            LaterRule tuned = WithBestSafety(best with { Batch = batch });
            best = Cost(tuned) < Cost(best) ? tuned : best;
            return Cost(tuned);
        }

        double step = Math.Max(problem.Grain, perPeriod * Math.Max(1, Math.Round(extraPeriods / 3)));
        new Descent(CostOfBatch, least: 0, most: perPeriod * problem.Life).From(best.Batch, step, finest: step);
        return best;
    }

    private double Cost(LaterRule rule)
    {
        if (!known.TryGetValue(rule, out double cost))
            known[rule] = cost = rollout.Cost(rollout.OrderBy(rule), rule, problem.Costs);
        return cost;
    }

    private LaterRule FirstTry(double batch)
    {
        const double MostSure = 0.999;
        const double SlowSd = 3;

        FreshCosts costs = problem.Costs;
        double nonStockout = costs.LostSale / (costs.LostSale + costs.OfKeeping(problem.Life) * rollout.Cover);
        var newsvendor = new LaterRule(Normal.InvCDF(0, 1, Math.Clamp(nonStockout, 1 - MostSure, MostSure)), batch);
        bool isSlow = problem.Whole && sd > 0 && sd < Math.Max(SlowSd, problem.Smallest) && problem.IsLumpy();
        if (!isSlow)
            return newsvendor;

        LaterRule AtLevel(double level) =>
            new(Math.Clamp((level - rollout.InCover.Mean) / sd, LeastSafety, MostSafety), batch);
        return LevelsOfSlowMover.Select(AtLevel).Prepend(newsvendor).MinBy(Cost);
    }

    private LaterRule WithBestSafety(LaterRule start)
    {
        // With whole units, a step of less than one may change nothing.
        double firstStride = problem.Whole && sd > 0 ? Math.Clamp(1 / sd, Stride, MostSafety / 2) : Stride;
        var search = new Descent(safety => Cost(start with { Safety = safety }), LeastSafety, MostSafety);
        return start with { Safety = search.From(start.Safety, firstStride, finest: Stride) };
    }
}
