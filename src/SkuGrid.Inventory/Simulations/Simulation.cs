using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Simulations;

/// <summary>
/// Runs policies against one fixed stream of demand (common random numbers). Where it can, it scores a period by the
/// expected cost of its order's arrival period given state and order. That has the same mean and a far smaller
/// variance, and unlike equation (32) of van Jaarsveld and Arts it stays unbiased when orders are rounded.
/// </summary>
internal sealed class Simulation
{
    private const int Replays = 8;

    // The multiplications that a period is taken to cost beside its projection.
    private const double WorkPerPeriod = 4_000;

    private readonly Projection projection;
    private readonly Demand[] horizon;
    private readonly RunLength length;
    private readonly double[] demands;

    // Stock on hand, then what is due in each period through the arrival of an order placed now.
    private readonly double[] supply;
    private readonly double[] batchCosts = new double[BatchMeans.Count];

    /// <param name="system">What to simulate.</param>
    /// <param name="periods">The reviews to count, or more where these would hold too few orders.</param>
    /// <param name="seed">Picks the stream of demand.</param>
    public Simulation(LostSalesSystem system, int periods, int seed)
    {
        System = system;
        projection = system.ProjectEmpty();
        horizon = system.Horizon();
        supply = new double[horizon.Length];
        length = RunLength.For(system, periods);
        demands = DrawDemands(system.Demand, length.Total, seed);
    }

    public LostSalesSystem System { get; }

    /// <summary>The periods that are counted.</summary>
    public int Periods => length.Counted;

    public Scale Scale => new(projection.Outlook, projection.IsWhole, System.Eoq);

    /// <summary>Told each order and the state that it was placed in.</summary>
    public Action<Projection, double>? Observer { get; init; }

    /// <summary>The periods that fit into about <paramref name="work"/> multiplications.</summary>
    public static int PeriodsWithin(double work, LostSalesSystem system, int least, int most) =>
        (int)Math.Clamp(work / (system.ProjectEmpty().Work + WorkPerPeriod), least, most);

    public Performance Run(Policy policy, Scoring scoring, CancellationToken cancellation)
    {
        scoring = Applicable(scoring);
        var orders = new RunningStatistics();
        Totals totals = default;
        double timeSinceStockout = 0;
        Array.Clear(batchCosts);
        FillPipeline();

        for (int t = 0; t < demands.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isReview = t % System.ReviewPeriod == 0;
            double order = isReview ? PlaceOrder(policy) : 0;
            timeSinceStockout = demands[t] > supply[0] ? 0 : timeSinceStockout + 1;
            if (t >= length.WarmUp)
            {
                if (isReview)
                    orders.Push(order);
                Score score = ScoreOf(t, order, scoring);
                double cost = System.Cost(score.Left, score.Lost, ordersPlaced: order > 0 ? 1 : 0);
                batchCosts[(t - length.WarmUp) / length.BatchLength] += cost / length.BatchLength;
                totals.Add(score, timeSinceStockout);
            }

            EndPeriod(demands[t]);
        }

        return Summarise(totals, orders);
    }

    private static double[] DrawDemands(Demand demand, int count, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        double[] demands = new double[count];
        for (int t = 0; t < count; t++)
            demands[t] = demand.Sample(random);
        return demands;
    }

    private Scoring Applicable(Scoring asked)
    {
        // The projection sees the periods between two deliveries as one, and cannot charge holding in each.
        if (System.ReviewPeriod > 1)
            return Scoring.Realised;
        return asked == Scoring.Unbiased && projection.IsExact ? Scoring.Projected : asked;
    }

    // A pipeline that flows at the rate of demand is near the steady state, which shortens the warm-up.
    private void FillPipeline()
    {
        double mean = System.Demand.Mean;
        for (int t = 0; t < System.LeadTime; t++)
            supply[t] = projection.IsWhole ? Math.Floor((t + 1) * mean) - Math.Floor(t * mean) : mean;
        supply[System.LeadTime] = 0;
    }

    private double PlaceOrder(Policy policy)
    {
        projection.Project(supply, horizon);
        double order = System.Order(policy, projection);
        supply[^1] += order;
        Observer?.Invoke(projection, order);
        return order;
    }

    private void EndPeriod(double demand)
    {
        double carried = Math.Max(0, supply[0] - demand);
        supply.AsSpan(1).CopyTo(supply);
        supply[^1] = 0;
        supply[0] += carried;
    }

    private Score ScoreOf(int period, double order, Scoring scoring) =>
        scoring switch
        {
            Scoring.Projected => Projected(order),
            Scoring.Unbiased => Replayed(period),
            _ => Realised(period),
        };

    private Score Projected(double order) =>
        Expected(projection.ExpectedStock + order, projection.ExpectedLostSales(order), projection.NonStockout(order));

    // Where the projection is approximate, the lead time is replayed on other stretches of the demand stream.
    private Score Replayed(int period)
    {
        double available = 0;
        double lost = 0;
        double stockouts = 0;
        int stretches = demands.Length - System.LeadTime;
        for (int replay = 0; replay < Replays; replay++)
        {
            int from = (period + replay * (stretches / Replays)) % stretches;
            double stock = supply[0];
            for (int t = 1; t < supply.Length; t++)
                stock = Math.Max(0, stock - demands[from + t - 1]) + supply[t];

            Overshoot shortage = System.Demand.Beyond(stock);
            available += stock;
            lost += shortage.Mean;
            stockouts += shortage.Probability;
        }

        return Expected(available / Replays, lost / Replays, 1 - stockouts / Replays);
    }

    // A table's expectation is as quick as the outcome itself; a continuous distribution's is not.
    private Score Realised(int period)
    {
        double stock = supply[0];
        if (projection.IsWhole)
        {
            Overshoot shortage = System.Demand.Beyond(stock);
            return Expected(stock, shortage.Mean, 1 - shortage.Probability);
        }

        double demand = demands[period];
        return new(Math.Max(0, stock - demand), Math.Max(0, demand - stock), demand > stock ? 0 : 1);
    }

    private Score Expected(double available, double lost, double nonStockout) =>
        new(Math.Max(0, available - System.Demand.Mean + lost), lost, nonStockout);

    private Performance Summarise(Totals totals, RunningStatistics orders) =>
        new(
            Cost: ArrayStatistics.Mean(batchCosts),
            CostHalfWidth: BatchMeans.HalfWidth(batchCosts),
            FillRate: Math.Clamp(1 - totals.Lost / Periods / System.Demand.Mean, 0, 1),
            NonStockout: totals.NonStockout / Periods,
            AverageStock: totals.Left / Periods,
            OrderCv: orders.Mean > 0 ? orders.PopulationStandardDeviation / orders.Mean : 0
        )
        {
            MeanTimeSinceStockout = totals.TimeSinceStockout / Periods,
        };

    /// <summary>One period's stock left and units lost, and its chance of serving all demand.</summary>
    private readonly record struct Score(double Left, double Lost, double NonStockout);

    /// <summary>Sums over the counted periods.</summary>
    private struct Totals
    {
        public double Left;
        public double Lost;
        public double NonStockout;
        public double TimeSinceStockout;

        public void Add(Score score, double timeSinceStockout)
        {
            Left += score.Left;
            Lost += score.Lost;
            NonStockout += score.NonStockout;
            TimeSinceStockout += timeSinceStockout;
        }
    }
}
