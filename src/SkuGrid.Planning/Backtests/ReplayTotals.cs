using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>One period of one SKU.</summary>
/// <param name="Sales">What its own shelf sold.</param>
/// <param name="Cost">0 where the period is not counted.</param>
/// <param name="StoodIn">Whether another policy ordered in place of its own.</param>
/// <param name="Order">Its order, if the result lists it.</param>
internal readonly record struct ReplayStep(Observation Sales, double Cost, bool StoodIn, Order? Order);

/// <summary>Adds up a replay.</summary>
/// <param name="firstCounted">The first period whose costs count.</param>
/// <param name="end">The period after the last.</param>
internal sealed class ReplayTotals(Period firstCounted, Period end)
{
    private readonly double[] costByPeriod = new double[end - firstCounted];
    private readonly List<Order> keptOrders = [];
    private int stoodIn;

    public void Add(Period period, IEnumerable<ReplayStep> steps)
    {
        foreach (ReplayStep step in steps)
        {
            stoodIn += step.StoodIn ? 1 : 0;
            if (step.Order is not null)
                keptOrders.Add(step.Order);
            if (period >= firstCounted)
                costByPeriod[period - firstCounted] += step.Cost;
        }
    }

    public BacktestResult Result(string name, ReplaySku[] skus)
    {
        ReplayShelf[] shelves = [.. skus.Select(sku => sku.Shelf)];
        return new(
            name,
            HoldingCost: shelves.Sum(shelf => shelf.HoldingCost),
            LostSaleCost: shelves.Sum(shelf => shelf.LostSaleCost),
            FillRate(shelves),
            AverageStock: shelves.Sum(shelf => shelf.Stock) / costByPeriod.Length,
            OrderCv(shelves)
        )
        {
            BackorderCost = shelves.Sum(shelf => shelf.BackorderCost),
            OrderCost = shelves.Sum(shelf => shelf.OrderCost),
            DeliveryCost = shelves.Sum(shelf => shelf.DeliveryCost),
            WasteCost = shelves.Sum(shelf => shelf.WasteCost),
            Waste = shelves.Sum(shelf => shelf.Wasted),
            NonStockout = NonStockout(shelves),
            Forecast = ForecastAccuracy.Of([.. skus.Select(sku => sku.Forecasts)]),
            StoodIn = stoodIn,
            CostByPeriod = costByPeriod,
            Shelves = shelves,
            Orders = keptOrders,
            States = [.. skus.Select(sku => sku.State)],
        };
    }

    private static double NonStockout(ReplayShelf[] shelves)
    {
        double stockouts = shelves.Sum(shelf => (double)shelf.Stockouts);
        double periods = shelves.Sum(shelf => (double)shelf.Periods);
        return 1 - stockouts / Math.Max(1, periods);
    }

    private static double FillRate(ReplayShelf[] shelves)
    {
        double demand = shelves.Sum(shelf => shelf.Demand);
        double lost = shelves.Sum(shelf => shelf.Lost);
        return demand > 0 ? 1 - lost / demand : 1;
    }

    private static double OrderCv(ReplayShelf[] shelves)
    {
        double means = shelves.Sum(shelf => shelf.Orders.Count > 0 ? shelf.Orders.Mean : 0);
        double deviations = shelves.Sum(shelf => shelf.Orders.Count > 1 ? shelf.Orders.StandardDeviation : 0);
        return means > 0 ? deviations / means : 0;
    }
}
