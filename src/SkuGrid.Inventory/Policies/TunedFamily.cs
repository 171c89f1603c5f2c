namespace SkuGrid.Inventory;

/// <summary>
/// A tuned family's parameters without units, so that one tuning serves all items whose demand has the same shape,
/// and follows a forecast that changes from period to period.
/// </summary>
/// <param name="Safety">Service rises with it.</param>
/// <param name="Second">The batch as a share of the economic order quantity, or the cap in standard deviations.</param>
internal readonly record struct Factors(double Safety, double Second = 0);

/// <summary>What turns <see cref="Factors"/> into units.</summary>
internal readonly record struct Scale(Outlook Outlook, bool Whole, double Eoq)
{
    public double Units(double quantity) => Math.Max(0, Whole ? Math.Floor(quantity + 0.5) : quantity);

    public double Level(double safety) => Units(Outlook.TotalMean + safety * Outlook.TotalSd);
}

/// <summary>A family whose parameters are found by simulation.</summary>
internal abstract class TunedFamily(string name) : PolicyFamily(name)
{
    private const int TuningSeed = 1;

    /// <summary>False where many runs are needed and no member looks at the projection, so that runs are better long and plain.</summary>
    public virtual bool ScoresByProjection => true;

    public abstract Policy Member(Factors factors, Scale scale);

    /// <summary>The second factors to try, in rising order.</summary>
    public virtual double[] Seconds(LostSalesSystem system) => WeighsOrderCost && system.OrderCost > 0 ? [0, 0.4, 0.8, 1.2] : [0];

    /// <summary>The safety factor that a newsvendor would take, given lost-sale cost over holding cost.</summary>
    public virtual double Newsvendor(double costRatio) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, costRatio / (costRatio + 1));

    /// <summary>Where the cheapest safety factor usually lies, given lost-sale cost over holding cost.</summary>
    public virtual (double Low, double High) Range(double costRatio)
    {
        double newsvendor = Newsvendor(costRatio);
        return (Math.Min(0, newsvendor) - 0.5, Math.Max(0, newsvendor) * 1.2 + 0.5);
    }

    /// <summary>The safety factor of least cost, where cost is smooth and has one minimum.</summary>
    public virtual double Cheapest(Func<double, double> cost, Demand demand, Outlook outlook, (double Low, double High) range, double tolerance) =>
        Search.MinimumOfConvex(cost, (range.Low + range.High) / 2, (range.High - range.Low) / 6, tolerance);

    /// <summary>The factors that serve these systems, which differ only in demand, best together.</summary>
    public virtual Factors Tune(IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation) => new Tuner(this, simulations, rounds, cancellation).Tune();

    /// <summary>Short runs across the safety factors that anyone might want, from lean to generous.</summary>
    public IEnumerable<Performance> Sweep(LostSalesSystem system, CancellationToken cancellation)
    {
        const int Steps = 14;
        var simulation = new Simulation(system, Simulation.PeriodsWithin(4e8, system, 1_000, 10_000), TuningSeed);
        (double low, double high) = (Range(Math.Min(4, system.CostRatio) / system.CycleLength * system.ReviewPeriod).Low, Range(Math.Max(200, 2 * system.CostRatio)).High);
        double batch = WeighsOrderCost ? 0.8 : 0;
        return Enumerable.Range(0, Steps + 1).Select(step => Member(new(low + (high - low) * step / Steps, batch), simulation.Scale)).Distinct()
            .Select(policy => simulation.Run(policy, Scoring.Unbiased, cancellation));
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        int periods = ScoresByProjection ? Simulation.PeriodsWithin(4e9 / Math.Pow(Seconds(system).Length, 2), system, 2_000, 60_000) : 4_000_000 / (40 + system.LeadTime);
        var simulation = new Simulation(system, periods, TuningSeed);
        Factors best = Tune([simulation], rounds: ScoresByProjection && Seconds(system).Length > 1 ? 2 : 3, cancellation);

        // A target that the simulation met only by chance is made good, where an exact evaluation can tell.
        for (double step = 0.002; step < 0.3 && system.Goal.Kind != GoalKind.LostSaleCost && Solver.EvaluateIfQuick(system, Member(best, simulation.Scale), cancellation) is { } run && !system.IsMetBy(run); step *= 2)
            best = best with { Safety = best.Safety + step };
        return Member(best, simulation.Scale);
    }
}
