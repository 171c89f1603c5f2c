using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Quick estimates of waste, for where no look-ahead is made.</summary>
internal static class Spoilage
{
    // Waste below this share of the holding cost, or under a target of the sales, is not worth ordering differently for.
    private const double ShareOfHolding = 0.01;
    private const double ShareOfSales = 0.001;

    /// <summary>Whether stock that is ordered as if it lasted for ever would lead to waste worth avoiding.</summary>
    public static bool Matters(FreshProblem problem)
    {
        (Goal? target, FreshCosts costs) = (problem.Target, problem.Costs);
        (int arrival, int next) = problem.Arrivals();
        int cover = next - arrival;
        if (problem.Life <= cover || (target is null && costs.Holding == 0))
            return true;
        if (MayExpireBefore(arrival + cover, problem))
            return true;

        Moments inCover = problem.Demand(arrival, arrival + cover).Total;
        Moments untilArrival = arrival > 0 ? problem.Demand(0, arrival).Total : default;
        double perPeriod = inCover.Mean / cover;
        if (perPeriod <= 0)
            return false;

        double nonStockout = target?.Value ?? costs.LostSale / (costs.LostSale + costs.Holding * cover);
        double safety = Math.Max(0, Normal.InvCDF(0, 1, nonStockout)) * (untilArrival + inCover).Sd();
        double batch = Math.Max(inCover.Mean, Math.Max(problem.Smallest, problem.Eoq(perPeriod)));

        // Once the next delivery has come, only those who take the oldest still reach this one.
        int cycle = (int)Math.Clamp(batch / perPeriod, cover, problem.Life);
        Moments sold = problem.Demand(arrival, arrival + cycle).Total + new Moments(0, untilArrival.Variance);
        if (cycle < problem.Life)
            sold += Moments.Of(problem.Demand(arrival + cycle, arrival + problem.Life).Fifo);

        double waste = sold.Fit(problem.Whole).Left(safety + batch);
        return target is null
            ? costs.Waste * waste / cycle > ShareOfHolding * costs.Holding * (safety + batch / 2)
            : waste > ShareOfSales * batch;
    }

    /// <summary>The lots, oldest first, each with what would be left of it at its end if demand were its mean.</summary>
    /// <param name="supply">The stock and the orders on their way.</param>
    /// <param name="demand">The mean demand from one period up to, but without, another.</param>
    /// <param name="fifoShare">The share of it that takes the oldest.</param>
    public static Lot[] AtMeanDemand(Lot[] supply, Func<int, int, double> demand, double fifoShare)
    {
        Lot[] lots = [.. supply.OrderBy(lot => lot.Expires)];
        var left = new Lot[lots.Length];
        double soldOfOlder = 0;
        foreach ((int index, Lot lot) in lots.Index())
        {
            double untilItsEnd = demand(0, lot.Expires);
            double fresher = lots.Skip(index + 1)
                .Where(other => other.Arrives < lot.Expires)
                .Sum(other => other.Quantity);
            double reaching = Math.Max(fifoShare * untilItsEnd, untilItsEnd - fresher) - soldOfOlder;
            double sold = Math.Clamp(Math.Min(reaching, demand(lot.Arrives, lot.Expires)), 0, lot.Quantity);
            soldOfOlder += sold;
            left[index] = lot with { Quantity = lot.Quantity - sold };
        }

        return left;
    }

    /// <summary>Whether low demand would leave any of the supply to expire before a period.</summary>
    private static bool MayExpireBefore(int period, FreshProblem problem)
    {
        const double LowByStandardDeviations = 2;
        double LowDemand(int from, int until)
        {
            Moments demand = problem.Demand(from, until).Total;
            return Math.Max(0, demand.Mean - LowByStandardDeviations * demand.Sd());
        }

        Lot[] early = Array.FindAll(problem.Supply, lot => lot.Arrives < lot.Expires && lot.Expires < period);
        return AtMeanDemand(early, LowDemand, fifoShare: 1).Any(lot => lot.Quantity > 0);
    }
}
