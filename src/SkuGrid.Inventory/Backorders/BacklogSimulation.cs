using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Backorders;

/// <summary>
/// Simulates the position of a backorder system, and scores each review by the expected cost of the periods that its
/// order covers. An instance runs once.
/// </summary>
internal sealed class BacklogSimulation(BackorderSystem system, BacklogOrders rule, BalancingPolicy policy)
{
    private const int Seed = 2;
    private const int ShortestBatch = 500;

    private readonly Demand inLeadTime = system.Demand.Sum(system.LeadTime);
    private readonly Demand inReview = system.Demand.Sum(system.ReviewPeriod);
    private readonly Demand inBoth = system.Demand.Sum(system.LeadTime + system.ReviewPeriod);

    private readonly Dictionary<double, double> orderByPosition = [];
    private readonly RunningStatistics orders = new();
    private readonly double[] batchCosts = new double[BatchMeans.Count];

    // Sums over the counted reviews: stock left, units that had to wait, and periods without a backlog.
    private double stock;
    private double late;
    private double served;

    /// <summary>The reviews of a batch. It can be long where positions recur, so that most orders are known.</summary>
    private int BatchLength
    {
        get
        {
            bool positionsRecur = system.Demand.IsWhole && system.Demand.Variance < 1e5;
            return positionsRecur ? Math.Max(ShortestBatch, 20_000 / system.ReviewPeriod) : ShortestBatch;
        }
    }

    public Performance Run(CancellationToken cancellation)
    {
        var random = new Xoshiro256StarStar(Seed, threadSafe: false);
        int batchLength = BatchLength;
        int reviews = batchLength * BatchMeans.Count;
        double position = 0;

        // One batch ahead of the counted ones warms up.
        for (int review = -batchLength; review < reviews; review++)
        {
            cancellation.ThrowIfCancellationRequested();
            double order = OrderAt(position);
            position += order;
            if (review >= 0)
            {
                batchCosts[review / batchLength] += Cost(position, order) / batchLength;
                Tally(position, order);
            }

            position -= inReview.Sample(random);
        }

        return Summarise(reviews);
    }

    private double OrderAt(double position)
    {
        if (!orderByPosition.TryGetValue(position, out double order))
        {
            order = rule.Quantity(policy, position);
            orderByPosition[position] = order;
        }

        return order;
    }

    private double Cost(double position, double order)
    {
        double orderCost = order > 0 ? system.OrderCost / system.ReviewPeriod : 0;
        return system.HoldingCost * rule.Outlook.Cost(position) + orderCost;
    }

    private void Tally(double position, double order)
    {
        Demand covered = rule.Outlook.Arrival;
        orders.Push(order);
        stock += covered.Left(position);
        late = late + inBoth.Beyond(position).Mean - inLeadTime.Beyond(position).Mean;
        served = served + 1 - covered.Beyond(position).Probability;
    }

    private Performance Summarise(int reviews)
    {
        // A policy that keeps one level has nothing left to chance, and orders what was demanded.
        double cost = ArrayStatistics.Mean(batchCosts);
        double halfWidth = BatchMeans.HalfWidth(batchCosts);
        bool varies = halfWidth > 1e-9 * cost;
        double demandCv = Math.Sqrt(inReview.Variance) / inReview.Mean;
        return new(
            Cost: cost,
            CostHalfWidth: varies ? halfWidth : 0,
            FillRate: Math.Clamp(1 - late / reviews / inReview.Mean, 0, 1),
            NonStockout: served / reviews,
            AverageStock: stock / reviews,
            OrderCv: varies ? orders.PopulationStandardDeviation / orders.Mean : demandCv
        )
        {
            IsExact = !varies,
        };
    }
}
