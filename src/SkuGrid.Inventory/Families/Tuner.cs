using MathNet.Numerics;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>
/// Finds a family's best factors by simulation. Given several systems that differ only in demand,
/// it finds those that serve them best together.
/// </summary>
internal sealed class Tuner(
    TunedFamily family,
    IReadOnlyList<Simulation> simulations,
    int rounds,
    CancellationToken cancellation
)
{
    // With this many stock-outs in a run, the noise in the optimality equation's root costs well under 0.1%.
    private const double StockoutsNeeded = 500;

    // Beyond this variance over the mean squared, the two-moment recursion errs too much to tune by.
    private const double Lumpiest = 9.5;

    // From this variance on, a whole unit is small beside the spread of demand.
    private const double SmoothVariance = 64;

    private readonly Dictionary<(Simulation, Policy), Performance> runs = [];
    private readonly LostSalesSystem system = simulations[0].System;
    private readonly Outlook outlook = simulations[0].Scale.Outlook;

    private bool IsPlainFp3 => family.IsPlainFp3(system);

    private bool IsLumpy =>
        !system.Demand.IsWhole && system.Demand.Variance > Lumpiest * system.Demand.Mean * system.Demand.Mean;

    /// <summary>Whole orders and packs make cost a step function of the parameter.</summary>
    private bool CostHasSteps => (system.Demand.IsWhole && system.Demand.Variance < SmoothVariance) || system.HasRules;

    private Scoring Scoring
    {
        get
        {
            if (!family.ScoresByProjection)
                return Scoring.Realised;

            // Where stock-outs are the rule, an approximate projection errs most, and sampling them is precise.
            bool trustsProjection = system.HasLostSaleCost && system.CostRatio >= 2 && !IsLumpy;
            return trustsProjection ? Scoring.Projected : Scoring.Unbiased;
        }
    }

    public Factors Tune()
    {
        double[] seconds = family.Seconds(system);
        if (seconds.Length == 1)
            return BestWith(seconds[0]);

        SortedList<double, Factors> bySecond = [];
        foreach (double second in seconds)
            bySecond[second] = BestWith(second);
        for (int round = 1; round < rounds; round++)
            TryBesideBest(bySecond);
        return BestOf(bySecond.Values);
    }

    /// <summary>Tries the second factors halfway from the best one to its neighbours.</summary>
    private void TryBesideBest(SortedList<double, Factors> bySecond)
    {
        double best = BestOf(bySecond.Values).Second;
        int index = bySecond.IndexOfKey(best);
        double below = (best + bySecond.Keys[Math.Max(0, index - 1)]) / 2;
        double above = (best + bySecond.Keys[Math.Min(bySecond.Count - 1, index + 1)]) / 2;
        bySecond[below] = BestWith(below);
        bySecond[above] = BestWith(above);
    }

    /// <summary>The cheapest of those that meet the target, or of all if none does.</summary>
    private Factors BestOf(IEnumerable<Factors> candidates) =>
        candidates.MinBy(factors => (Misses: !Meets(factors), Cost: Cost(factors)));

    private Factors BestWith(double second) => new(BestSafety(second), second);

    private double BestSafety(double second)
    {
        if (system.HasLostSaleCost)
            return CheapestSafety(second);
        if (system.Goal.Kind == GoalKind.NonStockout && IsPlainFp3)
            return SpecialFunctions.Logit(system.Goal.Value);
        return LeastSafetyForTarget(second);
    }

    // A batch risks a shortage only once in its life, which lowers the safety that pays.
    private Interval SafetyRange(double second)
    {
        double reviewsPerBatch = family.WeighsOrderCost ? second * system.Eoq / outlook.ArrivalMean : 0;
        return family.Range(system.CostRatio / (1 + reviewsPerBatch));
    }

    private double CheapestSafety(double second)
    {
        Interval range = SafetyRange(second);

        // Without a lead time the newsvendor's fractile is optimal.
        if (IsPlainFp3 && system.LeadTime == 0)
            return family.Newsvendor(system.CostRatio);

        // For a very slow mover even the first unit is many standard deviations.
        if (system.Demand.IsWhole && family is not Fp3Family)
            range = range with { High = Math.Max(range.High, 1.5 / Math.Max(outlook.TotalSd, 1e-3)) };

        if (CostHasSteps || IsLumpy)
            return GridSearch.Minimum(CostAt, range, rounds);

        bool hasEnoughStockouts = simulations[0].Periods >= StockoutsNeeded * (system.CostRatio + 1);
        if (IsPlainFp3 && !system.Demand.IsWhole && hasEnoughStockouts)
            return SolveOptimalityEquation(guess: range.High - 0.6);
        return family.Cheapest(CostAt, system.Demand, outlook, range, tolerance: 0.1 / Math.Pow(2, rounds));

        double CostAt(double safety) => Cost(new Factors(safety, second));
    }

    /// <summary>
    /// At the optimum E[T²]/E[T] = (2p + h)/h for the time T between stock-outs (de Kok and Meijer, Theorem 1): the
    /// mean time since the last one is p/h. Its logarithm rises with the target's log-odds at a slope near 1.
    /// </summary>
    private double SolveOptimalityEquation(double guess)
    {
        const int MostSteps = 8;
        const int FullSteps = 4;
        const double Tolerance = 0.02;

        double safety = guess;
        for (int i = 0; i < MostSteps; i++)
        {
            double timeSinceStockout = Average(new Factors(safety), run => run.MeanTimeSinceStockout);
            double gap = Math.Log(system.CostRatio / Math.Max(1e-9, timeSinceStockout));
            double damping = i < FullSteps ? 1 : 0.5;
            safety += Math.Clamp(gap, -2, 2) * damping;
            if (Math.Abs(gap) < Tolerance)
                break;
        }

        return safety;
    }

    private double LeastSafetyForTarget(double second)
    {
        Interval range = SafetyRange(second);
        double tolerance = 0.03 / Math.Pow(3, rounds);
        return Search.Threshold(safety => Meets(new Factors(safety, second)), range.Middle, range.Width / 4, tolerance);
    }

    private bool Meets(Factors factors) =>
        system.HasLostSaleCost || Average(factors, system.Goal.ServiceIn) >= system.Goal.Value;

    // Cost is taken per standard deviation of demand, so that the largest system does not outvote the others.
    private double Cost(Factors factors) =>
        simulations.Sum(simulation => Run(simulation, factors).Cost / (simulation.Scale.Outlook.TotalSd + 1e-9));

    private double Average(Factors factors, Func<Performance, double> figure) =>
        simulations.Average(simulation => figure(Run(simulation, factors)));

    private Performance Run(Simulation simulation, Factors factors)
    {
        Policy policy = family.Member(factors, simulation.Scale);
        if (!runs.TryGetValue((simulation, policy), out Performance? run))
        {
            run = simulation.Run(policy, Scoring, cancellation);
            runs[(simulation, policy)] = run;
        }

        return run;
    }
}
