namespace SkuGrid.Inventory;

/// <summary>Approximations of the best (R,s,S) under a fill rate (Bijvank and Vis, section 5).</summary>
internal sealed class FillRateMinMax(LostSalesSystem system)
{
    private readonly Demand demand = system.Demand, cycle = system.Demand.Over(system.ReviewPeriod);
    private readonly Demand before = system.Demand.Over(system.LeadTime), through = system.Demand.Over(system.LeadTime + system.ReviewPeriod);
    private readonly double target = system.Goal.Value, unit = system.Demand.IsWhole ? 1 : 0;

    public static IEnumerable<PolicyFamily> Families() =>
    [
        new FormulaFamily("s5", GoalKind.FillRate, null, system => new FillRateMinMax(system).MeanValue()),
        new FormulaFamily("tijms-groenevelt", GoalKind.FillRate, null, system => new FillRateMinMax(system).TijmsGroenevelt()),
    ];

    /// <summary>S − s is the economic order quantity, and s follows from renewal theory.</summary>
    public MinMaxPolicy TijmsGroenevelt()
    {
        double gap = demand.IsWhole ? Math.Max(1, Math.Round(system.Eoq)) : system.Eoq, point = ReorderPoint(point => point + gap);
        return new(point, point + gap);
    }

    /// <summary>
    /// S5, rounded up: the level at which a cycle sells the economic order quantity, with s as in Tijms and Groenevelt.
    /// The printed (14) to (16) need Q for M, and the whole lead time for l. They take one order to be in transit at a
    /// time; where orders come more often than that, S4 stands in.
    /// </summary>
    public MinMaxPolicy MeanValue()
    {
        double length = system.Eoq / (target * demand.Mean), baseStock = new FillRateLevels(system).MeanValue(roundUp: true);
        if (length <= system.ReviewPeriod)
            return new(baseStock - unit, baseStock);
        if (length <= system.LeadTime)
            return TijmsGroenevelt();
        (Demand order, Demand rest) = (demand.Over(length * target), demand.Over(length - system.LeadTime));
        double level = Math.Max(baseStock, Search.Least(
            level => level >= order.Mean && order.Left(level) >= FillRateLevels.StockAfterDelivery(level, before, order, rest), system.Eoq + through.Mean, Math.Sqrt(through.Variance), demand.IsWhole));
        return new(Math.Min(level - unit, ReorderPoint(_ => level)), level);
    }

    /// <summary>E[(X − x)⁺²] / 2, or its counterpart for whole numbers, E[(X − x)⁺ (X − x − 1)⁺] / 2.</summary>
    private static double SecondLoss(Demand total, double stock)
    {
        if (total is not WholeDemand whole)
            return total.Beyond(stock).SecondMoment / 2;
        if (whole.Width > 5_000)
            return Overshoot.OfGamma(total.Mean, total.Variance, stock + 0.5).SecondMoment / 2;
        double below = Math.Max(0, whole.Distribution.First - 1 - stock), sum = below * (total.Mean - stock - (below + 1) / 2);
        foreach (double loss in whole.Distribution.Loss[(int)Math.Clamp(stock + 1 - whole.Distribution.First, 0, whole.Distribution.Loss.Length)..])
            sum += loss;
        return sum;
    }

    // A cycle sells S − s and the undershoot, and loses what undershoot and lead-time demand take beyond s.
    private double ReorderPoint(Func<double, double> level) => Search.Least(
        point => point >= level(point) + 1 - unit || (SecondLoss(through, point) - SecondLoss(before, point)) / cycle.Mean
            <= (1 - target) / target * (level(point) - point + SecondLoss(cycle, 0) / cycle.Mean),
        before.Mean,
        Math.Sqrt(demand.Variance),
        demand.IsWhole);
}
