using MathNet.Numerics;

namespace SkuGrid.Inventory;

/// <summary>
/// Finds a family's best factors by simulation. Given several systems that differ only in demand,
/// it finds those that serve them best together.
/// </summary>
internal sealed class Tuner(TunedFamily family, IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation)
{
    // With this many stock-outs in a run, the noise in the optimality equation's root costs well under 0.1%.
    private const double StockoutsNeeded = 500;

    // Beyond this variance over the mean squared, the two-moment recursion errs too much to tune by.
    private const double Lumpiest = 9.5;

    private readonly Dictionary<(Simulation, Policy), Performance> runs = [];
    private readonly LostSalesSystem system = simulations[0].System;

    /// <summary>Whether FP3's own theory holds: any quantity can be ordered in every period, at no fixed cost.</summary>
    private bool IsPlainFp3 => family == PolicyFamily.Fp3 && system is { ReviewPeriod: 1, OrderCost: 0 } && system.Rules == default;

    private bool IsLumpy => !system.Demand.IsWhole && system.Demand.Variance > Lumpiest * system.Demand.Mean * system.Demand.Mean;

    public Factors Tune()
    {
        double[] seconds = family.Seconds(system);
        if (seconds.Length == 1)
            return WithSecond(seconds[0]);

        var tried = new SortedList<double, Factors>(seconds.ToDictionary(second => second, WithSecond));
        for (int round = 1; round < rounds; round++)
        {
            int best = tried.IndexOfKey(Best().Second);
            foreach (double between in ((int[])[Math.Max(0, best - 1), Math.Min(tried.Count - 1, best + 1)]).Select(next => (tried.Keys[best] + tried.Keys[next]) / 2).ToArray())
                tried[between] = WithSecond(between);
        }

        return Best();

        Factors Best() => tried.Values.MinBy(factors => (!Meets(factors), Cost(factors)));
    }

    private Factors WithSecond(double second) => new(
        system.Goal.Kind == GoalKind.LostSaleCost ? Cheapest(second)
        : system.Goal.Kind == GoalKind.NonStockout && IsPlainFp3 ? SpecialFunctions.Logit(system.Goal.Value)
        : MeetTarget(second),
        second);

    // A batch risks a shortage only once in its life, which lowers the safety that pays.
    private (double Low, double High) Range(double second) =>
        family.Range(system.CostRatio / (1 + (family.WeighsOrderCost ? second * system.Eoq / simulations[0].Scale.Outlook.ArrivalMean : 0)));

    private double Cheapest(double second)
    {
        (double low, double high) = Range(second);

        // Without a lead time the newsvendor's fractile is optimal.
        if (IsPlainFp3 && system.LeadTime == 0)
            return family.Newsvendor(system.CostRatio);

        // For a very slow mover even the first unit is many standard deviations.
        if (system.Demand.IsWhole && family is not Fp3Family)
            high = Math.Max(high, 1.5 / Math.Max(simulations[0].Scale.Outlook.TotalSd, 1e-3));

        // Whole orders and packs make cost a step function of the parameter, which matters until a step is small beside the spread.
        if ((system.Demand.IsWhole && system.Demand.Variance < 64) || system.Rules != default || IsLumpy)
            return Search.MinimumOnGrid(safety => Cost(new(safety, second)), low, high, rounds);
        return IsPlainFp3 && !system.Demand.IsWhole && simulations[0].Periods >= StockoutsNeeded * (system.CostRatio + 1)
            ? SolveOptimalityEquation(high - 0.6)
            : family.Cheapest(safety => Cost(new(safety, second)), system.Demand, simulations[0].Scale.Outlook, (low, high), 0.1 / Math.Pow(2, rounds));
    }

    /// <summary>
    /// At the optimum E[T²]/E[T] = (2p + h)/h for the time T between stock-outs (de Kok and Meijer, Theorem 1): the mean
    /// time since the last one is p/h. Its logarithm rises with the target's log-odds at a slope near 1.
    /// </summary>
    private double SolveOptimalityEquation(double safety)
    {
        for (int i = 0; i < 8; i++)
        {
            double gap = Math.Log(system.CostRatio / Math.Max(1e-9, Average(new(safety), run => run.MeanTimeSinceStockout)));
            safety += Math.Clamp(gap, -2, 2) * (i < 4 ? 1 : 0.5);
            if (Math.Abs(gap) < 0.02)
                break;
        }

        return safety;
    }

    private double MeetTarget(double second)
    {
        (double low, double high) = Range(second);
        return Search.Threshold(safety => Meets(new(safety, second)), (low + high) / 2, (high - low) / 4, 0.03 / Math.Pow(3, rounds));
    }

    private bool Meets(Factors factors) =>
        system.Goal.Kind == GoalKind.LostSaleCost || Average(factors, run => system.Goal.Kind == GoalKind.FillRate ? run.FillRate : run.NonStockout) >= system.Goal.Value;

    // Cost is taken per standard deviation of demand, so that the largest system does not outvote the others.
    private double Cost(Factors factors) => simulations.Sum(simulation => Run(simulation, factors).Cost / (simulation.Scale.Outlook.TotalSd + 1e-9));

    private double Average(Factors factors, Func<Performance, double> figure) => simulations.Average(simulation => figure(Run(simulation, factors)));

    private Performance Run(Simulation simulation, Factors factors)
    {
        Policy policy = family.Member(factors, simulation.Scale);

        // Where stock-outs are the rule, an approximate projection errs most, and sampling them is precise.
        Scoring scoring = !family.ScoresByProjection ? Scoring.Realised : system is { Goal.Kind: GoalKind.LostSaleCost, CostRatio: >= 2 } && !IsLumpy ? Scoring.Projected : Scoring.Unbiased;
        if (!runs.TryGetValue((simulation, policy), out Performance? run))
            runs[(simulation, policy)] = run = simulation.Run(policy, scoring, cancellation);
        return run;
    }
}
