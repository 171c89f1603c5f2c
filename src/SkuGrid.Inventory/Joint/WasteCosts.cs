using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Joint;

/// <summary>What a shelf life adds to a line's costs.</summary>
internal sealed class WasteCosts
{
    // An order is filled up only with units that are at least this likely to sell.
    private const double SureToSell = 0.9;

    private readonly JointLine line;
    private readonly Perishing perishing;
    private readonly int cover;
    private readonly Demand taken;

    public WasteCosts(JointLine line, Perishing perishing, int cover)
    {
        this.line = line;
        this.perishing = perishing;
        this.cover = cover;
        taken = (line.SoldUntilArrival + perishing.DemandInLife(line.Demand, cover)).Fit(line.Whole);
    }

    /// <summary>The most that can be ordered without goods that may well expire.</summary>
    public double MostThatSells => Math.Max(0, taken.Fractile(SureToSell) - line.Position);

    /// <summary>The units of an order that are expected to be thrown away.</summary>
    public double Units(double quantity) => taken.Left(line.Position + quantity) - taken.Left(line.Position);

    public double Of(double quantity) => perishing.WasteCost * Units(quantity);

    /// <summary>For each period in the long run: the waste, the shortages that it causes, and the time with nothing fresh.</summary>
    public double Rate(double shortageCost)
    {
        Moments uncertain = new(0, line.SoldUntilArrival.Variance);
        Moments whileFresh = line.Demand.Total(Math.Min(cover, perishing.Life));
        Demand toServe = (whileFresh + uncertain).Fit(line.Whole);
        Demand inLife = (perishing.DemandInLife(line.Demand, cover) + uncertain).Fit(line.Whole);
        double CostAt(double safety)
        {
            double stock = Math.Max(0, whileFresh.Mean + safety * Math.Sqrt(toServe.Variance));
            return shortageCost * toServe.Beyond(stock).Mean + perishing.WasteCost * inLife.Left(stock);
        }

        double newsvendor = Enumerable.Sequence(-1, 4, 0.5).Min(CostAt);
        double afterExpiry = line.Demand.Total(cover).Mean - whileFresh.Mean;
        return (newsvendor + shortageCost * afterExpiry) / cover;
    }
}
