using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Families;

/// <summary>Tunes and evaluates a family's members where lead times are random.</summary>
internal sealed class DelayedTuner(DelayedSystem system, CancellationToken cancellation)
{
    // The effort for a run, in the units of the system's work, and the bounds on its reviews.
    private const double TrialWork = 1.5e5;
    private const double EvaluationWork = 2e6;
    private const int FewestReviews = 1_000;
    private const int MostReviews = 200_000;

    // The search ends when its steps are this share of the range in which the safety factor usually lies.
    private const double FinestStep = 0.01;

    private readonly Dictionary<Policy, Performance> tried = [];

    public Performance Evaluate(Policy policy) => system.Run(policy, ReviewsFor(EvaluationWork), cancellation);

    /// <summary>The cheapest member or, under a service target, the cheapest that meets it.</summary>
    public Policy Tune(TunedFamily family)
    {
        double safety = family.FirstGuess(system.Item, system.Item.CostRatio);
        List<Policy> bests = [];
        foreach (double second in family.Seconds(system.Item).Reverse())
        {
            Policy MemberAt(double factor) => family.Member(new(factor, second), system.Scale);
            Interval range = family.Range(system.Item.CostRatio);
            safety = system.Item.Goal.IsServiceTarget
                ? Search.Threshold(
                    factor => system.Item.IsMetBy(Try(MemberAt(factor))),
                    safety,
                    range.Width,
                    FinestStep
                )
                : Cheapest(factor => Try(MemberAt(factor)).Cost, safety, range);
            bests.Add(MemberAt(safety));
        }

        return bests.OrderBy(policy => !system.Item.IsMetBy(Try(policy))).ThenBy(policy => Try(policy).Cost).First();
    }

    // Whole orders make the cost a staircase, on which a parabola finds nothing.
    private static double Cheapest(Func<double, double> cost, double start, Interval range)
    {
        const int MostMoves = 60;
        double best = start;
        double step = range.Width / 4;
        for (int move = 0; move < MostMoves && step >= FinestStep * range.Width; move++)
        {
            double next = new[] { best, best - step, best + step }.MinBy(cost);
            step = next == best ? step / 2 : step;
            best = next;
        }

        return best;
    }

    private int ReviewsFor(double work) => (int)Math.Clamp(work / system.Work, FewestReviews, MostReviews);

    private Performance Try(Policy policy)
    {
        if (!tried.TryGetValue(policy, out Performance? run))
            tried[policy] = run = system.Run(policy, ReviewsFor(TrialWork), cancellation);
        return run;
    }
}
