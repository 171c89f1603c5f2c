using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Inventory;

/// <summary>
/// Runs policies against one fixed stream of demand (common random numbers). Each period is scored not by what happens,
/// but by the expected cost of its order's arrival period given state and order. That has the same mean and a far
/// smaller variance, and unlike equation (32) of van Jaarsveld and Arts it stays unbiased when orders are rounded.
/// </summary>
internal sealed class Simulation
{
    private const int Batches = 20, Replays = 8;

    private static readonly double StudentQuantile = StudentT.InvCDF(0, 1, Batches - 1, 0.975);

    private readonly double[] demands, supply, batchCosts = new double[Batches];
    private readonly Demand[] horizon;
    private readonly Projection projection;
    private readonly int warmUp, batchLength;

    public Simulation(LostSalesSystem system, int periods, int seed)
    {
        System = system;
        projection = system.ProjectEmpty();
        horizon = [.. Enumerable.Repeat(system.Demand, system.LeadTime + 1)];
        supply = new double[horizon.Length];
        (warmUp, batchLength) = (20 + 2 * system.LeadTime + periods / 50, Math.Max(1, periods / Batches));

        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        demands = new double[warmUp + Periods];
        for (int t = 0; t < demands.Length; t++)
            demands[t] = system.Demand.Sample(random);
    }

    public LostSalesSystem System { get; }

    public int Periods => Batches * batchLength;

    public Outlook Outlook => projection.Outlook;

    /// <summary>The periods that fit into about <paramref name="work"/> multiplications.</summary>
    public static int PeriodsWithin(double work, LostSalesSystem system, int least, int most) =>
        (int)Math.Clamp(work / (system.ProjectEmpty().Work + 4_000), least, most);

    /// <param name="policy">The policy to run.</param>
    /// <param name="trustProjection">
    /// Scores with the projection even where it is approximate. That is smoother, so better for finding a minimum,
    /// but biased, so not for reporting.
    /// </param>
    /// <param name="cancellation">Stops the run.</param>
    public Performance Run(Policy policy, bool trustProjection, CancellationToken cancellation)
    {
        double mean = System.Demand.Mean, stock = 0, lost = 0, served = 0, orders = 0, squaredOrders = 0, ages = 0, age = 0;
        bool projected = trustProjection || projection.IsExact;
        Array.Clear(batchCosts);
        FillPipeline();
        for (int t = 0; t < demands.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            projection.Project(supply, horizon);
            double order = policy.Order(projection);
            supply[^1] += order;
            age = demands[t] > supply[0] ? 0 : age + 1;
            if (t >= warmUp)
            {
                (double available, double shortage, double nonStockout) = projected
                    ? (projection.ExpectedStock + order, projection.ExpectedLostSales(order), projection.NonStockout(order))
                    : Replay(t);
                double left = Math.Max(0, available - mean + shortage);
                batchCosts[(t - warmUp) / batchLength] += (System.HoldingCost * left + System.LostSaleCost * shortage) / batchLength;
                (stock, lost, served, ages) = (stock + left, lost + shortage, served + nonStockout, ages + age);
                (orders, squaredOrders) = (orders + order, squaredOrders + (order - mean) * (order - mean));
            }

            double carried = Math.Max(0, supply[0] - demands[t]);
            supply.AsSpan(1).CopyTo(supply);
            supply[^1] = 0;
            supply[0] += carried;
        }

        double meanOrder = orders / Periods, orderVariance = Math.Max(0, squaredOrders / Periods - (meanOrder - mean) * (meanOrder - mean));
        return new(
            ArrayStatistics.Mean(batchCosts),
            StudentQuantile * ArrayStatistics.StandardDeviation(batchCosts) / Math.Sqrt(Batches),
            Math.Clamp(1 - lost / Periods / mean, 0, 1),
            served / Periods,
            stock / Periods,
            meanOrder > 0 ? Math.Sqrt(orderVariance) / meanOrder : 0)
        {
            MeanTimeSinceStockout = ages / Periods,
        };
    }

    // A pipeline that flows at the rate of demand is near the steady state, which shortens the warm-up.
    private void FillPipeline()
    {
        double mean = System.Demand.Mean;
        for (int t = 0; t < supply.Length; t++)
            supply[t] = t == System.LeadTime ? 0 : projection.IsWhole ? Math.Floor((t + 1) * mean) - Math.Floor(t * mean) : mean;
    }

    // Where the projection is approximate, the lead time is replayed on other stretches of the demand stream.
    private (double Available, double Shortage, double NonStockout) Replay(int period)
    {
        double available = 0, shortage = 0, stockouts = 0;
        int stretches = demands.Length - System.LeadTime;
        for (int replay = 0; replay < Replays; replay++)
        {
            int from = (period + replay * (stretches / Replays)) % stretches;
            double stock = supply[0];
            for (int t = 1; t < supply.Length; t++)
                stock = Math.Max(0, stock - demands[from + t - 1]) + supply[t];
            Overshoot beyond = System.Demand.Beyond(stock);
            (available, shortage, stockouts) = (available + stock, shortage + beyond.Mean, stockouts + beyond.Probability);
        }

        return (available / Replays, shortage / Replays, 1 - stockouts / Replays);
    }
}
