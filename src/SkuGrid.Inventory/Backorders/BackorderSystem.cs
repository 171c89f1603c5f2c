using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Inventory;

/// <summary>One item with the same demand in every period, where unmet demand waits. The myopic level is then optimal.</summary>
internal sealed class BackorderSystem(Demand demand, int leadTime, double holdingCost, double backorderCost)
{
    private readonly Demand through = demand.Sum(leadTime + 1);

    public double BestLevel => Outlook().MyopicLevel;

    public double LeastCost => Cost(BestLevel);

    /// <summary>The system with backorders at the cost of a lost sale, and with the periods between two reviews as one.</summary>
    public static BackorderSystem Like(LostSalesSystem system) =>
        new(system.Demand, system.LeadTime + system.ReviewPeriod - 1, system.HoldingCost * system.ReviewPeriod, system.LostSaleCost);

    public double Order(BalancingPolicy policy, double position) => Order(policy, Outlook(), position);

    /// <summary>Simulates the position, and scores each period by the expected cost of its order's arrival period.</summary>
    public Performance Evaluate(BalancingPolicy policy, CancellationToken cancellation)
    {
        (BacklogOutlook outlook, var random, var orders, Demand before) = (Outlook(), new Xoshiro256StarStar(2, threadSafe: false), new RunningStatistics(), demand.Sum(leadTime));
        Dictionary<double, double> known = [];
        double[] costs = new double[Simulation.Batches];
        int length = demand.IsWhole && demand.Variance < 1e5 ? 20_000 : 500;
        double position = 0, stock = 0, late = 0, served = 0, count = (double)length * costs.Length;
        for (int t = -length; t < count; t++, position -= demand.Sample(random))
        {
            cancellation.ThrowIfCancellationRequested();
            double order = known.TryGetValue(position, out double same) ? same : known[position] = Order(policy, outlook, position);
            position += order;
            if (t < 0)
                continue;
            orders.Push(order);
            costs[t / length] += Cost(position) / length;
            (stock, late, served) = (stock + through.Left(position), late + through.Beyond(position).Mean - before.Beyond(position).Mean, served + 1 - through.Beyond(position).Probability);
        }

        // A policy that keeps one level has nothing left to chance.
        double cost = ArrayStatistics.Mean(costs), halfWidth = Simulation.HalfWidth(costs) is var width && width > 1e-9 * cost ? width : 0;
        double cv = halfWidth == 0 ? Math.Sqrt(demand.Variance) / demand.Mean : orders.PopulationStandardDeviation / orders.Mean;
        return new(cost, halfWidth, Math.Clamp(1 - late / count / demand.Mean, 0, 1), served / count, stock / count, cv) { IsExact = halfWidth == 0 };
    }

    private BacklogOutlook Outlook() => new(j => j == 0 ? through : demand.Over(leadTime + 1 + j), 2 * Projection.MaxLeadTime, backorderCost / holdingCost);

    private double Order(BalancingPolicy policy, BacklogOutlook outlook, double position) =>
        policy.OrderUpTo(outlook, position) - position is var need && demand.IsWhole ? Math.Floor(need + 0.5) : need;

    private double Cost(double position) => holdingCost * through.Left(position) + backorderCost * through.Beyond(position).Mean;
}
