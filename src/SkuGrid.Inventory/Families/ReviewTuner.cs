using MathNet.Numerics;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Reviews;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>
/// Finds a family's best factors in a few milliseconds, from a handful of runs of a <see cref="ReviewSimulation"/> that
/// start where theory points. Given several systems that differ only in demand, it serves them best together.
/// </summary>
internal sealed class ReviewTuner(
    TunedFamily family,
    IReadOnlyList<LostSalesSystem> systems,
    TrialPrecision precision,
    CancellationToken cancellation
)
{
    // Batches are shares of the economic order quantity.
    private const double FirstBatch = 1;
    private const double BatchStep = 0.3;
    private const double BatchTolerance = 0.08;
    private const double LeastBatch = 0.02;

    // An economic order quantity below this many of the orders that are placed anyway may not be worth a batch.
    private const double FewOrdersInEoq = 2;

    // In the family's safety steps.
    private const double CostSearchStep = 0.9;

    // A lost sale is cheap below this many review periods' holding cost, or below this many order cycles'.
    private const double CheapInReviews = 12;
    private const double CheapInCycles = 4;
    private const int GridRounds = 2;

    // On the log-odds of a shortage: 0.04 is a fifth of a point at a fill rate of 95%.
    private static readonly NoisyRoot RoughSearch = new(Tolerance: 0.15, HasSteps: false);
    private static readonly NoisyRoot FineSearch = new(Tolerance: 0.04, HasSteps: true);
    private static readonly NoisyRoot FinestSearch = new(Tolerance: 0.025, HasSteps: true);

    private readonly ReviewTrials trials = new(family, systems, precision, cancellation);
    private readonly LostSalesSystem system = systems[systems.Count / 2];

    private double DemandPerReview => system.Demand.Mean * system.ReviewPeriod;

    private bool StockMayNotPay =>
        system.HasLostSaleCost
        && !system.OrdersFreely
        && system.LostSaleCost < CheapInCycles * system.HoldingCost * system.CycleLength;

    public static bool Suits(TunedFamily family, LostSalesSystem system) =>
        family.TunesByReviews && ReviewSimulation.Suits(system);

    /// <summary>The factors for real orders.</summary>
    public Factors Tune()
    {
        // FP3 aims at that very target, unless it overshoots by single units, for which several systems are given.
        bool meetsTarget = system.Goal.Kind == GoalKind.NonStockout && systems.Count == 1;

        // Without a lead time, the newsvendor's fractile is optimal.
        bool isNewsvendor = system.HasLostSaleCost && system.LeadTime == 0;
        if (family.IsPlainFp3(system) && (meetsTarget || isNewsvendor))
            return new(family.Newsvendor(system.CostRatio));

        Factors best = BestInSimulation();
        if (family != PolicyFamily.Fp3)
            return best;

        Policy policy = family.Member(best, Scale.Of(system));
        double bias = ApproximationBias.InLogOdds(system, policy, Fp3Family.Target(best.Safety), precision.Seed);
        return best with { Safety = best.Safety + bias };
    }

    public Factors BestInSimulation()
    {
        if (!family.WeighsOrderCost || system.OrderCost == 0)
            return BestWith(batch: 0);

        if (StockMayNotPay)
            return CheapestOfUsualBatches();

        Factors batched = system.HasLostSaleCost ? CheapestWithBatch() : BestWith(BestBatch(BestWith));
        bool mayNeedNone = system.Eoq < FewOrdersInEoq * Math.Max(DemandPerReview, system.Rules.Smallest);
        if (!mayNeedNone)
            return batched;

        // Without a batch, packs are rounded in another way, so cost does not run on smoothly to there.
        Factors plain = BestWith(batch: 0);
        return trials.Cost(plain).Total < trials.Cost(batched).Total ? plain : batched;
    }

    // The best safety can jump with the batch, between stocking nothing and stocking plenty.
    private Factors CheapestOfUsualBatches() =>
        family.Seconds(system).Select(BestWith).MinBy(factors => trials.Cost(factors).Total);

    // While the batch is sought, safety follows it as theory says. It is sought again only if the batch moved far.
    private Factors CheapestWithBatch()
    {
        double aboveGuess = BestWith(FirstBatch).Safety - Guess(FirstBatch);
        Factors Following(double batch) => new(Guess(batch) + aboveGuess, batch);

        double best = BestBatch(Following);
        return Math.Abs(best - FirstBatch) > BatchStep ? BestWith(best) : Following(best);
    }

    private double BestBatch(Func<double, Factors> withBatch)
    {
        double best = Search.MinimumOfConvex(CostOf, FirstBatch, BatchStep, BatchTolerance);
        return Math.Max(LeastBatch, best);

        double CostOf(double batch) => trials.Cost(withBatch(Math.Max(LeastBatch, batch))).Total;
    }

    private Factors BestWith(double batch) =>
        new(system.HasLostSaleCost ? CheapestSafety(batch) : LeastSafetyForTarget(batch), batch);

    // A batch risks a shortage only once in its life, which lowers the safety that pays.
    private double CostRatio(double batch) => system.CostRatio / (1 + batch * system.Eoq / DemandPerReview);

    private double Guess(double batch) => family.FirstGuess(system, CostRatio(batch));

    private Interval RangeAround(double batch)
    {
        Interval usual = family.Range(CostRatio(batch));

        // Where stocking nothing is best, a range that reached higher would end nearer the edge of that plateau.
        if (StockMayNotPay && family is Fp3Family)
            return usual;
        return usual with { High = Math.Max(usual.High, Guess(batch) + family.SafetyStep(system)) };
    }

    private double CheapestSafety(double batch)
    {
        // Where a lost sale costs little, packs and batches give cost several minima, so the whole range is tried.
        if (StockMayNotPay || (system.HasRules && CostRatio(batch) < CheapInReviews))
            return GridSearch.Minimum(safety => trials.Cost(new(safety, batch)).Total, RangeAround(batch), GridRounds);

        double step = CostSearchStep * family.SafetyStep(system);
        return TradeOffSearch.Minimum(safety => trials.Cost(new(safety, batch)), Guess(batch), step);
    }

    private double LeastSafetyForTarget(double batch)
    {
        double step = family.SafetyStep(system);
        var guess = new RootEstimate(Guess(batch) / step, Slope: -1);
        RootEstimate rough = RoughSearch.Find(steps => Excess(trials.RoughShortfall(At(steps))), guess);

        // Several systems are given where single units matter.
        NoisyRoot search = systems.Count > 1 ? FinestSearch : FineSearch;
        return step * search.Find(steps => Excess(trials.Shortfall(At(steps))), rough).X;

        Factors At(double steps) => new(steps * step, batch);
    }

    /// <summary>By how much a shortfall exceeds what the target allows, in log-odds.</summary>
    private double Excess(double shortfall)
    {
        const double Least = 1e-12;
        double logOdds = SpecialFunctions.Logit(Math.Clamp(shortfall, Least, 1 - Least));
        return logOdds + SpecialFunctions.Logit(system.Goal.Value);
    }
}
