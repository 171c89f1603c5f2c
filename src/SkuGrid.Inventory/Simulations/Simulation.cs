using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Inventory;

/// <summary>What a simulated period is charged.</summary>
internal enum Scoring
{
    /// <summary>The expected cost of its order's arrival period, sampled where the projection is approximate.</summary>
    Unbiased,

    /// <summary>The same by the projection alone. That is smoother, so better for finding a minimum, but may be biased.</summary>
    Projected,

    /// <summary>Its own cost, given the stock that it starts with. This is noisier, and needs no projection.</summary>
    Realised,
}

/// <summary>
/// Runs policies against one fixed stream of demand (common random numbers). Where it can, it scores a period by the
/// expected cost of its order's arrival period given state and order. That has the same mean and a far smaller
/// variance, and unlike equation (32) of van Jaarsveld and Arts it stays unbiased when orders are rounded.
/// </summary>
internal sealed class Simulation
{
    public const int Batches = 20;

    private const int Replays = 8;

    private static readonly double StudentQuantile = StudentT.InvCDF(0, 1, Batches - 1, 0.975);

    private readonly double[] demands, supply, batchCosts = new double[Batches];
    private readonly Demand[] horizon;
    private readonly Projection projection;
    private readonly int warmUp, batchLength;

    /// <param name="system">What to simulate.</param>
    /// <param name="periods">The reviews to count, or more where orders are so rare that these would hold too few.</param>
    /// <param name="seed">Picks the stream of demand.</param>
    public Simulation(LostSalesSystem system, int periods, int seed)
    {
        (System, projection, horizon) = (system, system.ProjectEmpty(), system.Horizon());
        supply = new double[horizon.Length];
        int review = system.ReviewPeriod, cycle = (int)Math.Min(system.CycleLength, 500);
        periods = Math.Max(Math.Min(periods * review, Math.Max(periods, 2_000_000)), 40 * cycle);
        (warmUp, batchLength) = (20 + 2 * system.LeadTime + 2 * (cycle - 1) + periods / 50, Math.Max(1, periods / Batches / review) * review);
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        demands = new double[warmUp + Periods];
        for (int t = 0; t < demands.Length; t++)
            demands[t] = system.Demand.Sample(random);
    }

    public LostSalesSystem System { get; }

    public int Periods => Batches * batchLength;

    public Scale Scale => new(projection.Outlook, projection.IsWhole, System.Eoq);

    /// <summary>Told each order and the state that it was placed in.</summary>
    public Action<Projection, double>? Observer { get; init; }

    /// <summary>The periods that fit into about <paramref name="work"/> multiplications.</summary>
    public static int PeriodsWithin(double work, LostSalesSystem system, int least, int most) =>
        (int)Math.Clamp(work / (system.ProjectEmpty().Work + 4_000), least, most);

    /// <summary>Half the width of the 95% confidence interval for the mean of <see cref="Batches"/> batch means.</summary>
    public static double HalfWidth(double[] batchMeans) => StudentQuantile * ArrayStatistics.StandardDeviation(batchMeans) / Math.Sqrt(Batches);

    public Performance Run(Policy policy, Scoring scoring, CancellationToken cancellation)
    {
        double mean = System.Demand.Mean, stock = 0, lost = 0, served = 0, ages = 0, age = 0;
        var orders = new RunningStatistics();

        // The projection sees the periods between two deliveries as one, and cannot charge holding in each.
        scoring = System.ReviewPeriod > 1 ? Scoring.Realised : projection.IsExact && scoring == Scoring.Unbiased ? Scoring.Projected : scoring;
        Array.Clear(batchCosts);
        FillPipeline();
        for (int t = 0; t < demands.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            double order = 0;
            if (t % System.ReviewPeriod == 0)
            {
                projection.Project(supply, horizon);
                supply[^1] += order = System.Order(policy, projection);
                Observer?.Invoke(projection, order);
                if (t >= warmUp)
                    orders.Push(order);
            }

            age = demands[t] > supply[0] ? 0 : age + 1;
            if (t >= warmUp)
            {
                (double left, double shortage, double nonStockout) = scoring switch
                {
                    Scoring.Projected => Outcome(projection.ExpectedStock + order, projection.ExpectedLostSales(order), projection.NonStockout(order)),
                    Scoring.Unbiased => Replay(t),
                    _ => Realised(t),
                };
                batchCosts[(t - warmUp) / batchLength] += System.Cost(left, shortage, order > 0 ? 1 : 0) / batchLength;
                (stock, lost, served, ages) = (stock + left, lost + shortage, served + nonStockout, ages + age);
            }

            double carried = Math.Max(0, supply[0] - demands[t]);
            supply.AsSpan(1).CopyTo(supply);
            supply[^1] = 0;
            supply[0] += carried;
        }

        return new(ArrayStatistics.Mean(batchCosts), HalfWidth(batchCosts), Math.Clamp(1 - lost / Periods / mean, 0, 1), served / Periods, stock / Periods, orders.Mean > 0 ? orders.PopulationStandardDeviation / orders.Mean : 0)
        {
            MeanTimeSinceStockout = ages / Periods,
        };
    }

    private (double Left, double Shortage, double NonStockout) Outcome(double available, double shortage, double nonStockout) =>
        (Math.Max(0, available - System.Demand.Mean + shortage), shortage, nonStockout);

    // A table's expectation is as quick as the outcome itself; a continuous distribution's is not.
    private (double Left, double Shortage, double NonStockout) Realised(int period) =>
        projection.IsWhole && System.Demand.Beyond(supply[0]) is var beyond
            ? Outcome(supply[0], beyond.Mean, 1 - beyond.Probability)
            : (Math.Max(0, supply[0] - demands[period]), Math.Max(0, demands[period] - supply[0]), demands[period] > supply[0] ? 0 : 1);

    // A pipeline that flows at the rate of demand is near the steady state, which shortens the warm-up.
    private void FillPipeline()
    {
        double mean = System.Demand.Mean;
        for (int t = 0; t < supply.Length; t++)
            supply[t] = t == System.LeadTime ? 0 : projection.IsWhole ? Math.Floor((t + 1) * mean) - Math.Floor(t * mean) : mean;
    }

    // Where the projection is approximate, the lead time is replayed on other stretches of the demand stream.
    private (double Left, double Shortage, double NonStockout) Replay(int period)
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

        return Outcome(available / Replays, shortage / Replays, 1 - stockouts / Replays);
    }
}
