using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.FillRates;

/// <summary>Approximations of the best (R,s,S) under a fill rate (Bijvank and Vis, section 5).</summary>
internal sealed class FillRateMinMax(LostSalesSystem system)
{
    // A gamma stands in for a wider table.
    private const double WidestTable = 5_000;

    private readonly Demand demand = system.Demand;
    private readonly Demand inReview = system.Demand.Over(system.ReviewPeriod);
    private readonly Demand inLeadTime = system.Demand.Over(system.LeadTime);
    private readonly Demand inBoth = system.Demand.Over(system.LeadTime + system.ReviewPeriod);
    private readonly double target = system.Goal.Value;

    /// <summary>The least by which s lies below S.</summary>
    private double Unit => demand.IsWhole ? 1 : 0;

    /// <summary>S − s is the economic order quantity, and s follows from renewal theory.</summary>
    public MinMaxPolicy TijmsGroenevelt()
    {
        double gap = demand.IsWhole ? Math.Max(1, Math.Round(system.Eoq)) : system.Eoq;
        double reorderPoint = ReorderPoint(levelFor: point => point + gap);
        return new(reorderPoint, reorderPoint + gap);
    }

    /// <summary>
    /// S5, rounded up: the level at which a cycle sells the economic order quantity, with s as in Tijms and Groenevelt.
    /// The printed (14) to (16) need Q for M, and the whole lead time for l. They take one order to be in transit at a
    /// time; where orders come more often than that, S4 stands in.
    /// </summary>
    public MinMaxPolicy MeanValue()
    {
        double cycleLength = system.Eoq / (target * demand.Mean);
        double baseStockLevel = new FillRateLevels(system).MeanValue(roundUp: true);
        if (cycleLength <= system.ReviewPeriod)
            return new(baseStockLevel - Unit, baseStockLevel);
        if (cycleLength <= system.LeadTime)
            return TijmsGroenevelt();

        double level = Math.Max(baseStockLevel, LevelThatSellsOneOrder(cycleLength));
        double reorderPoint = Math.Min(level - Unit, ReorderPoint(levelFor: _ => level));
        return new(reorderPoint, level);
    }

    /// <summary>E[(X − x)⁺²] / 2, or its counterpart for whole numbers, E[(X − x)⁺ (X − x − 1)⁺] / 2.</summary>
    private static double SecondLoss(Demand total, double stock)
    {
        if (total is not WholeDemand whole)
            return total.Beyond(stock).SecondMoment / 2;
        if (whole.Width > WidestTable)
            return Overshoot.OfGamma(total.Mean, total.Variance, stock + 0.5).SecondMoment / 2;

        // It is the sum of the losses at all higher stocks. Those below the table form an arithmetic series.
        ProbabilityTable table = whole.Distribution;
        double stocksBelowTable = Math.Max(0, table.First - 1 - stock);
        double sum = stocksBelowTable * (total.Mean - stock - (stocksBelowTable + 1) / 2);
        int firstHigher = (int)Math.Clamp(stock + 1 - table.First, 0, table.Loss.Length);
        foreach (double loss in table.Loss[firstHigher..])
            sum += loss;
        return sum;
    }

    private double LevelThatSellsOneOrder(double cycleLength)
    {
        Demand order = demand.Over(cycleLength * target);
        var cycleEnd = new CycleEnd(inLeadTime, order, demand.Over(cycleLength - system.LeadTime));
        return Search.Least(SellsOneOrder, system.Eoq + inBoth.Mean, Math.Sqrt(inBoth.Variance), demand.IsWhole);

        bool SellsOneOrder(double level) => level >= order.Mean && order.Left(level) >= cycleEnd.ExpectedStock(level);
    }

    private double ReorderPoint(Func<double, double> levelFor) =>
        Search.Least(
            point => IsHighEnough(point, levelFor(point)),
            inLeadTime.Mean,
            Math.Sqrt(demand.Variance),
            demand.IsWhole
        );

    // A cycle sells S − s and the undershoot, and loses what undershoot and lead-time demand take beyond s.
    private bool IsHighEnough(double reorderPoint, double level)
    {
        if (reorderPoint >= level + 1 - Unit)
            return true;

        double lost = (SecondLoss(inBoth, reorderPoint) - SecondLoss(inLeadTime, reorderPoint)) / inReview.Mean;
        double undershoot = SecondLoss(inReview, 0) / inReview.Mean;
        double sold = level - reorderPoint + undershoot;
        return lost <= (1 - target) / target * sold;
    }
}
