namespace SkuGrid.Inventory;

/// <summary>Bounds on, and approximations of, the least order-up-to level that meets a fill rate (Bijvank and Vis, sections 3 and 4).</summary>
internal sealed class FillRateLevels(LostSalesSystem system)
{
    // The queueing formulas take a step for each unit.
    private const double LargestLoad = 2e7;

    private readonly Demand demand = system.Demand;
    private readonly int leadTime = system.LeadTime, review = system.ReviewPeriod;
    private readonly double target = system.Goal.Value, shortage = 1 - system.Goal.Value, cycleDemand = system.ReviewPeriod * system.Demand.Mean;

    // The queueing formulas know only Poisson demand, at the rate that was asked for.
    private readonly double rate = system.Demand is NormalDemand normal ? normal.StatedMean : system.Demand.Mean;

    public static IEnumerable<PolicyFamily> Families(PolicyFamily baseStock) =>
        new (string Name, Func<FillRateLevels, double> Level)[]
        {
            ("s1", levels => levels.FromBackorders()),
            ("s2a", levels => levels.WithMeanWait()),
            ("s2b", levels => levels.WithJohansensWait()),
            ("s2c", levels => levels.WithErlangLeadTimes()),
            ("s3", levels => levels.WithLongReview()),
            ("s4", levels => levels.MeanValue(roundUp: true)),
            ("s4-nearest", levels => levels.MeanValue(roundUp: false)),
            ("s-backorder", levels => levels.BackorderBound()),
            ("s-continuous", levels => levels.ContinuousReviewBound()),
            ("s-zero-lead", levels => levels.ZeroLeadTimeBound()),
        }.Select(each => new FormulaFamily(each.Name, GoalKind.FillRate, baseStock, system => new BaseStockPolicy(each.Level(new(system)))));

    /// <summary>
    /// E[(max(level − taken, order) − rest)⁺]: the stock at the end of a cycle whose delivery is the very order that the
    /// position lacked. It is ∫ P(max &gt; x) P(rest ≤ x) dx.
    /// </summary>
    public static double StockAfterDelivery(double level, Demand taken, Demand order, Demand rest)
    {
        const int Points = 400;
        double from = Math.Max(0, rest.Mean - 8 * Math.Sqrt(rest.Variance)), to = Math.Max(from, Math.Max(level, order.Mean + 10 * Math.Sqrt(order.Variance)));
        bool whole = rest.IsWhole && to - from <= Points;
        double step = whole ? 1 : (to - from) / Points, sum = 0;
        for (double x = (whole ? Math.Floor(from) : from) + step / 2; x < to && step > 0; x += step)
            sum += step * (1 - rest.Beyond(x).Probability) * (1 - (x < level ? taken.Beyond(level - x).Probability : 1) * (1 - order.Beyond(x).Probability));
        return sum;
    }

    /// <summary>S_BO, an upper bound: the level of the same system with backorders, (7).</summary>
    public double BackorderBound()
    {
        (Demand through, Demand before) = (demand.Over(leadTime + review), demand.Over(leadTime));
        return Least(level => through.Beyond(level).Mean - before.Beyond(level).Mean <= shortage * cycleDemand);
    }

    /// <summary>S_CR, a lower bound for Poisson demand: the level under continuous review, (9).</summary>
    public double ContinuousReviewBound() => ErlangLoss(rate * leadTime);

    /// <summary>S_ZL, a lower bound: the level without a lead time, (10).</summary>
    public double ZeroLeadTimeBound() => ForOnePeriodOf(demand.Over(review));

    /// <summary>S1: the backorder level less the shortage of a cycle.</summary>
    public double FromBackorders() =>
        Math.Max(0, BackorderBound() - shortage * rate * review) is var level && demand.IsWhole ? Math.Floor(level + 0.5 + 1e-9) : level;

    /// <summary>S2a: continuous review, with half a review period added to the lead time.</summary>
    public double WithMeanWait() => ErlangLoss(rate * (leadTime + review / 2.0));

    /// <summary>S2b: the same with the wait of Johansen (2001).</summary>
    public double WithJohansensWait() => ErlangLoss(rate * (leadTime + review / (1 - Math.Exp(-rate * review))) - 1);

    /// <summary>S2c: continuous review with Erlang lead times that do not cross, after Johansen (2005).</summary>
    public double WithErlangLeadTimes()
    {
        double mean = leadTime + review / 2.0, shape = Math.Round(12 * mean * mean / (review * review)), load = rate * mean / shape, q = load / (load + 1);

        // The ratio of the newest term nᵣ,ₖ qᵏ to the sum of those before it cannot overflow, as the terms would.
        return FirstLevel(rate * mean, shape * q, ratio => ratio * load / q, (ratio, level) => ratio / (1 + ratio) * (shape + level) / (level + 1) * q);
    }

    /// <summary>S3: no lead time, but a review period that is longer by it.</summary>
    public double WithLongReview() => ForOnePeriodOf(demand.Over(leadTime + review));

    /// <summary>
    /// S4: the level at which a cycle sells the target share of its demand, were orders distributed like that share of
    /// demand. The printed (12) takes a mean too early and lacks a positive part.
    /// </summary>
    /// <param name="roundUp">The paper's tables take the level with the smallest residual, which can miss the target.</param>
    public double MeanValue(bool roundUp)
    {
        int outstanding = (leadTime + review - 1) / review, early = leadTime % review;
        (Demand onOrder, Demand order, Demand cycle) = (demand.Over(outstanding * target * review), demand.Over(target * review), demand.Over(review));
        (Demand taken, Demand rest) = (demand.Over(Math.Max(0, outstanding - 1) * target * review + early), demand.Over(review - early));

        // A sum of like demands is of their kind, except that the normal's mass at 0 does not add up so.
        Demand both = onOrder is TableDemand { Width: < 2_000 } first && cycle is TableDemand { Width: < 2_000 } second
            ? TableDemand.Of(ProbabilityTable.Convolve(first.Distribution.Probabilities, second.Distribution.Probabilities), first.Distribution.First + second.Distribution.First)
            : demand.Over(outstanding * target * review + review);
        double Surplus(double level) => onOrder.Left(level) - (early == 0 ? both.Left(level) + target * rate * review : StockAfterDelivery(level, taken, order, rest));

        double up = Least(level => Surplus(level) >= 0);
        return roundUp || !demand.IsWhole || up == 0 || Surplus(up) <= -Surplus(up - 1) ? up : up - 1;
    }

    private double ForOnePeriodOf(Demand period) => Least(level => period.Beyond(level).Mean <= shortage * period.Mean);

    private double Least(Func<double, bool> met) => Search.Least(met, (leadTime + review) * demand.Mean, Math.Sqrt(demand.Variance), demand.IsWhole);

    private double ErlangLoss(double load) => FirstLevel(load, load, odds => odds, (odds, level) => odds / (1 + odds) * load / (level + 1));

    // Raises the level from 1 until the odds of losing a sale are low enough.
    private double FirstLevel(double load, double ratio, Func<double, double> odds, Func<double, double, double> next)
    {
        if (load > LargestLoad)
            throw TooLargeException.Of(load, LargestLoad, "steps");
        double level = 1;
        for (; odds(ratio) > shortage / target; level++)
            ratio = next(ratio, level);
        return level;
    }
}
