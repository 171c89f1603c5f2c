using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>A family whose parameters are found by simulation.</summary>
internal abstract class TunedFamily(string name) : PolicyFamily(name)
{
    private const int TuningSeed = 1;

    /// <summary>
    /// False where many runs are needed and no member looks at the projection, so that runs are better long and plain.
    /// </summary>
    public virtual bool ScoresByProjection => true;

    /// <summary>Whether its members order by the projection or the position, and its second factor is a batch.</summary>
    public virtual bool TunesByReviews => false;

    public abstract Policy Member(Factors factors, Scale scale);

    /// <summary>The second factors to try, in rising order.</summary>
    public virtual double[] Seconds(LostSalesSystem system) =>
        WeighsOrderCost && system.OrderCost > 0 ? [0, 0.4, 0.8, 1.2] : [0];

    /// <summary>The safety factor that a newsvendor would take, given lost-sale cost over holding cost.</summary>
    public virtual double Newsvendor(double costRatio) => Normal.InvCDF(0, 1, costRatio / (costRatio + 1));

    /// <summary>Where the cheapest safety factor usually lies, given lost-sale cost over holding cost.</summary>
    public virtual Interval Range(double costRatio)
    {
        double newsvendor = Newsvendor(costRatio);
        return new(Math.Min(0, newsvendor) - 0.5, Math.Max(0, newsvendor) * 1.2 + 0.5);
    }

    /// <summary>Where a search for the safety factor of this system begins.</summary>
    public virtual double FirstGuess(LostSalesSystem system, double costRatio) => Newsvendor(costRatio);

    /// <summary>Roughly the rise in the safety factor that cuts shortages to a third.</summary>
    public virtual double SafetyStep(LostSalesSystem system)
    {
        const double StandardDeviations = 0.4;
        if (!system.Demand.IsWhole)
            return StandardDeviations;

        // For a very slow mover even one unit is many standard deviations.
        double sd = Math.Sqrt((system.LeadTime + system.ReviewPeriod) * system.Demand.Variance);
        return Math.Max(StandardDeviations, 1 / sd);
    }

    /// <summary>Whether FP3's own theory holds.</summary>
    public bool IsPlainFp3(LostSalesSystem system) => this == Fp3 && system.OrdersFreely;

    /// <summary>The safety factor of least cost, where cost is smooth and has one minimum.</summary>
    public virtual double Cheapest(
        Func<double, double> cost,
        Demand demand,
        Outlook outlook,
        Interval range,
        double tolerance
    ) => Search.MinimumOfConvex(cost, range.Middle, range.Width / 6, tolerance);

    /// <summary>The factors that serve these systems, which differ only in demand, best together.</summary>
    public virtual Factors Tune(IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation) =>
        new Tuner(this, simulations, rounds, cancellation).Tune();

    /// <summary>Short runs across the safety factors that anyone might want, from lean to generous.</summary>
    public IEnumerable<Performance> Sweep(LostSalesSystem system, CancellationToken cancellation)
    {
        int periods = Simulation.PeriodsWithin(4e8, system, least: 1_000, most: 10_000);
        var simulation = new Simulation(system, periods, TuningSeed);
        IEnumerable<Policy> members = LeanToGenerous(system, simulation.Scale).Distinct();
        return members.Select(policy => simulation.Run(policy, Scoring.Unbiased, cancellation));
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        int secondFactors = Seconds(system).Length;
        int periods = ScoresByProjection
            ? Simulation.PeriodsWithin(4e9 / Math.Pow(secondFactors, 2), system, least: 2_000, most: 60_000)
            : 4_000_000 / (40 + system.LeadTime);
        int rounds = ScoresByProjection && secondFactors > 1 ? 2 : 3;

        var simulation = new Simulation(system, periods, TuningSeed);
        Factors best = Tune([simulation], rounds, cancellation);
        if (system.Goal.IsServiceTarget)
            best = RaiseToTarget(best, simulation, cancellation);
        return Member(best, simulation.Scale);
    }

    private IEnumerable<Policy> LeanToGenerous(LostSalesSystem system, Scale scale)
    {
        const int Steps = 14;
        double leanCostRatio = Math.Min(4, system.CostRatio) / system.CycleLength * system.ReviewPeriod;
        double generousCostRatio = Math.Max(200, 2 * system.CostRatio);
        var safety = new Interval(Range(leanCostRatio).Low, Range(generousCostRatio).High);
        double batch = WeighsOrderCost ? 0.8 : 0;
        for (int step = 0; step <= Steps; step++)
            yield return Member(new Factors(safety.Low + safety.Width * step / Steps, batch), scale);
    }

    // A target that the simulation met only by chance is made good, where an exact evaluation can tell.
    private Factors RaiseToTarget(Factors factors, Simulation simulation, CancellationToken cancellation)
    {
        const double FirstStep = 0.002;
        const double StepLimit = 0.3;
        LostSalesSystem system = simulation.System;
        for (double step = FirstStep; step < StepLimit; step *= 2)
        {
            Performance? exact = Evaluator.ExactlyIfQuick(system, Member(factors, simulation.Scale), cancellation);
            if (exact is null || system.IsMetBy(exact))
                break;
            factors = factors with { Safety = factors.Safety + step };
        }

        return factors;
    }
}
