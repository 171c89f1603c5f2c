using System.Runtime.CompilerServices;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// Runs policies from review to review against one stream of demand, for any demand and any ordering rules. Each
/// review is scored by what is expected of its order, so that a few hundred order cycles tell as much as a great many
/// more would by what happened in them.
/// </summary>
internal sealed class ReviewSimulation
{
    // Reviews that lose less than this share of what the one that triggers an order does are not worth scoring.
    private const double NegligibleLoss = 5e-3;

    private const double LargestSquaredCv = 9.5;
    private const double LargestDispersion = 33;
    private const double MostSalesInCycle = 4096;

    private const int LeastWarmUp = 8;
    private const double WarmUpLeadTimes = 1.5;

    // What a review is taken to cost if it needs no projection, in multiplications.
    private const long WorkPerReview = 60;

    private readonly ReviewScorer scorer;
    private readonly SimulatedShelf shelf;
    private readonly DemandStream demand;

    // Whole stock comes back to the same states, whose scores are kept for the length of a run.
    private readonly Dictionary<ulong, ReviewScore> scores = [];

    private long reviewsStepped;

    public ReviewSimulation(LostSalesSystem system, int seed)
    {
        var horizon = new ReviewHorizon(system);
        System = system;
        demand = new(horizon, seed);
        double reviewsPerSale = 1 / horizon.Cover.Beyond(0).Probability;
        ReviewsPerOrder = Math.Max(system.CycleLength / system.ReviewPeriod, reviewsPerSale);
        scorer = new(system, horizon);
        shelf = new(horizon.Stretches.Length);
    }

    public LostSalesSystem System { get; }

    /// <summary>Roughly the reviews from one order to the next.</summary>
    public double ReviewsPerOrder { get; }

    public Scale Scale => scorer.Scale;

    /// <summary>Told the supply that each order is placed with.</summary>
    public Action<ReadOnlySpan<double>>? BeforeOrder { get; init; }

    private long Work => scorer.Work + WorkPerReview * reviewsStepped;

    /// <summary>False where the tables or the order cycles would be so long that a plain simulation is quicker.</summary>
    public static bool Suits(LostSalesSystem system)
    {
        Demand demand = system.Demand;
        double dispersion = demand.Variance / demand.Mean;
        bool hasShortTail =
            dispersion <= LargestSquaredCv * demand.Mean || (demand.IsWhole && dispersion <= LargestDispersion);
        double salesInCycle = system.CycleLength * Math.Min(1, demand.Mean);
        return demand.Variance > 0 && hasShortTail && salesInCycle <= MostSalesInCycle;
    }

    /// <summary>The policy's long-run averages. Every run meets the same demand, as far as it gets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReviewTotals Run(Policy policy, RunLimit limit)
    {
        scores.Clear();
        double trigger = LeastStock(policy, score => score.Order == 0, guess: Scale.Outlook.TotalMean);
        double ample = AmplePosition(policy, trigger);

        StartFlowing(position: trigger);
        int spell = 0;
        var warmUp = new ReviewTotals(System);
        while (warmUp.Reviews < LeastWarmUp + WarmUpLeadTimes * shelf.Supply.Length)
            Pass(demand[spell++], policy, ample, ref warmUp);

        long workBefore = Work;
        var totals = new ReviewTotals(System);
        while (limit.AllowsMore(totals.Reviews, Work - workBefore))
            Pass(demand[spell++], policy, ample, ref totals);
        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(Spell spell, Policy policy, double ample, ref ReviewTotals totals)
    {
        for (int quiet = spell.Quiet; ; quiet--)
        {
            reviewsStepped++;
            ReviewScore score = shelf.Position < ample ? Score(policy) : default;
            if (score.Order > 0)
            {
                BeforeOrder?.Invoke(shelf.Supply);
                shelf.Place(score.Order);
            }

            // With nothing on its way, nothing changes until somebody comes.
            bool standsStill = score.Order == 0 && !shelf.AwaitsDelivery;
            if (quiet == 0 || standsStill)
            {
                totals.Add(score, reviews: quiet + 1);
                shelf.SellUntilNextReview(spell.BeforeDelivery, spell.AfterDelivery);
                return;
            }

            totals.Add(score, reviews: 1);
            shelf.SellUntilNextReview(0, 0);
        }
    }

    // Where demand hardly varies, a gap in the pipeline would come round again and again.
    private void StartFlowing(double position)
    {
        const double FewReviews = 2;
        int stretches = shelf.Supply.Length;
        double flow = ReviewsPerOrder <= FewReviews ? Math.Min(Scale.Outlook.ArrivalMean, position / stretches) : 0;
        int orders = Math.Max(0, stretches - 2);
        shelf.Reset(position - Scale.Units(orders * flow));
        for (int placed = 0; placed < orders; placed++)
        {
            shelf.Place(Scale.Units((placed + 1) * flow) - Scale.Units(placed * flow));
            shelf.SellUntilNextReview(0, 0);
        }
    }

    // Of all states with one position, the one with everything on hand leaves the least for the order's arrival. So
    // from this position on no state orders, or loses enough to matter.
    private double AmplePosition(Policy policy, double trigger)
    {
        shelf.Reset(trigger);
        double negligible = NegligibleLoss * Score(policy).Lost;
        return LeastStock(policy, score => score.Order == 0 && score.Lost <= negligible, guess: trigger);
    }

    /// <summary>Roughly the least stock that suffices, with nothing on its way.</summary>
    private double LeastStock(Policy policy, Func<ReviewScore, bool> suffices, double guess)
    {
        const double StepsInSd = 4;
        const double MostStepsInMean = 64;
        double step = Math.Max(Scale.Outlook.TotalSd / StepsInSd, Scale.Outlook.ArrivalMean / MostStepsInMean);
        if (Scale.Whole)
            step = Math.Ceiling(step);
        return step * Search.Least(Suffices, guess / step, StepsInSd, whole: true);

        bool Suffices(double steps)
        {
            shelf.Reset(steps * step);
            return suffices(Score(policy));
        }
    }

    private ReviewScore Score(Policy policy)
    {
        if (!System.Demand.IsWhole)
            return scorer.Score(policy, shelf.Supply);

        if (!scores.TryGetValue(shelf.StateHash, out ReviewScore score))
        {
            score = scorer.Score(policy, shelf.Supply);
            scores.Add(shelf.StateHash, score);
        }

        return score;
    }
}
