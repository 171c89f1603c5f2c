using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.FillRates;

/// <summary>
/// Bounds on, and approximations of, the least order-up-to level that meets a fill rate (Bijvank and Vis, sections 3
/// and 4).
/// </summary>
internal sealed class FillRateLevels(LostSalesSystem system)
{
    // The queueing formulas take a step for each unit.
    private const double LargestLoad = 2e7;

    // Wider tables are not convolved.
    private const double WidestTable = 2_000;

    private readonly Demand demand = system.Demand;
    private readonly int leadTime = system.LeadTime;
    private readonly int review = system.ReviewPeriod;
    private readonly double target = system.Goal.Value;

    /// <summary>The share of demand that may be lost.</summary>
    private double Shortage => 1 - target;

    // The queueing formulas know only Poisson demand, at the rate that was asked for.
    private double Rate => demand is NormalDemand normal ? normal.StatedMean : demand.Mean;

    /// <summary>S_BO, an upper bound: the level of the same system with backorders, (7).</summary>
    public double BackorderBound()
    {
        Demand throughCycle = demand.Over(leadTime + review);
        Demand beforeCycle = demand.Over(leadTime);
        double allowed = Shortage * (review * demand.Mean);
        return LeastLevel(level => throughCycle.Beyond(level).Mean - beforeCycle.Beyond(level).Mean <= allowed);
    }

    /// <summary>S_CR, a lower bound for Poisson demand: the level under continuous review, (9).</summary>
    public double ContinuousReviewBound() => ByErlangLoss(Rate * leadTime);

    /// <summary>S_ZL, a lower bound: the level without a lead time, (10).</summary>
    public double ZeroLeadTimeBound() => ForOnePeriodOf(demand.Over(review));

    /// <summary>S1: the backorder level less the shortage of a cycle.</summary>
    public double FromBackorders()
    {
        double level = Math.Max(0, BackorderBound() - Shortage * Rate * review);
        return demand.IsWhole ? Math.Floor(level + 0.5 + 1e-9) : level;
    }

    /// <summary>S2a: continuous review, with half a review period added to the lead time.</summary>
    public double WithMeanWait() => ByErlangLoss(Rate * (leadTime + review / 2.0));

    /// <summary>S2b: the same with the wait of Johansen (2001).</summary>
    public double WithJohansensWait()
    {
        double timeBetweenOrders = review / (1 - Math.Exp(-Rate * review));
        return ByErlangLoss(Rate * (leadTime + timeBetweenOrders) - 1);
    }

    /// <summary>S2c: continuous review with Erlang lead times that do not cross, after Johansen (2005).</summary>
    public double WithErlangLeadTimes()
    {
        double meanLeadTime = leadTime + review / 2.0;
        double shape = Math.Round(12 * meanLeadTime * meanLeadTime / (review * review));
        double load = Rate * meanLeadTime;
        double loadPerPhase = load / shape;
        double q = loadPerPhase / (loadPerPhase + 1);
        RefuseIfTooLarge(load);

        // The ratio of the newest term nᵣ,ₖ qᵏ to the sum of those before it cannot overflow, as the terms would.
        double ratio = shape * q;
        double level = 1;
        while (LosesTooMuch(oddsOfLoss: ratio * loadPerPhase / q))
        {
            ratio = ratio / (1 + ratio) * (shape + level) / (level + 1) * q;
            level++;
        }

        return level;
    }

    /// <summary>S3: no lead time, but a review period that is longer by it.</summary>
    public double WithLongReview() => ForOnePeriodOf(demand.Over(leadTime + review));

    /// <summary>
    /// S4: the level at which a cycle sells the target share of its demand, were orders distributed like that share of
    /// demand. The printed (12) takes a mean too early and lacks a positive part.
    /// </summary>
    /// <param name="roundUp">
    /// The paper's tables take the level with the smallest residual, which can miss the target.
    /// </param>
    public double MeanValue(bool roundUp)
    {
        Func<double, double> surplus = SalesBeyondTarget();
        double enough = LeastLevel(level => surplus(level) >= 0);
        if (roundUp || !demand.IsWhole || enough == 0)
            return enough;

        bool isNearest = surplus(enough) <= -surplus(enough - 1);
        return isNearest ? enough : enough - 1;
    }

    private static void RefuseIfTooLarge(double load)
    {
        if (load > LargestLoad)
            throw TooLargeException.Of(load, LargestLoad, "steps");
    }

    /// <summary>The residual of S4, as a function of the level.</summary>
    private Func<double, double> SalesBeyondTarget()
    {
        int ordersInTransit = (leadTime + review - 1) / review;
        int periodsBeforeDelivery = leadTime % review;
        double periodsOnOrder = ordersInTransit * target * review;
        Demand onOrder = demand.Over(periodsOnOrder);
        if (periodsBeforeDelivery == 0)
        {
            Demand throughCycle = WithOneCycleMore(onOrder, periodsOnOrder);
            return level => onOrder.Left(level) - (throughCycle.Left(level) + target * Rate * review);
        }

        var cycleEnd = new CycleEnd(
            SoldBefore: demand.Over(Math.Max(0, ordersInTransit - 1) * target * review + periodsBeforeDelivery),
            Order: demand.Over(target * review),
            DemandAfter: demand.Over(review - periodsBeforeDelivery)
        );
        return level => onOrder.Left(level) - cycleEnd.ExpectedStock(level);
    }

    // A sum of like demands is of their kind, except that the normal's mass at 0 does not add up so.
    private Demand WithOneCycleMore(Demand onOrder, double periodsOnOrder)
    {
        Demand cycle = demand.Over(review);
        if (
            onOrder is TableDemand { Width: < WidestTable } first
            && cycle is TableDemand { Width: < WidestTable } second
        )
        {
            return first.Plus(second);
        }

        return demand.Over(periodsOnOrder + review);
    }

    private double ForOnePeriodOf(Demand period) =>
        LeastLevel(level => period.Beyond(level).Mean <= Shortage * period.Mean);

    private double LeastLevel(Func<double, bool> met) =>
        Search.Least(met, (leadTime + review) * demand.Mean, Math.Sqrt(demand.Variance), demand.IsWhole);

    /// <summary>Raises the level from 1 until, by Erlang's loss formula, few enough sales are lost.</summary>
    private double ByErlangLoss(double load)
    {
        RefuseIfTooLarge(load);
        double oddsOfLoss = load;
        double level = 1;
        while (LosesTooMuch(oddsOfLoss))
        {
            oddsOfLoss = oddsOfLoss / (1 + oddsOfLoss) * load / (level + 1);
            level++;
        }

        return level;
    }

    private bool LosesTooMuch(double oddsOfLoss) => oddsOfLoss > Shortage / target;
}
