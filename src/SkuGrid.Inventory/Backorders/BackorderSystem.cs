using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Inventory;

/// <summary>One item with the same demand in every period, where unmet demand waits. Without rules or an order cost, the myopic level is then optimal.</summary>
internal sealed record BackorderSystem(Demand Demand, int LeadTime, double HoldingCost, double BackorderCost, int ReviewPeriod = 1, double OrderCost = 0, OrderRules Rules = default)
{
    public double BestLevel => Orders().Outlook.MyopicLevel;

    public double LeastCost => Orders().Outlook is var outlook ? HoldingCost * outlook.Cost(outlook.MyopicLevel) : 0;

    public double Batch => Orders().Batch;

    /// <summary>The system with backorders at the cost of a lost sale, and with the periods between two reviews as one.</summary>
    public static BackorderSystem Like(LostSalesSystem system) =>
        new(system.Demand, system.LeadTime + system.ReviewPeriod - 1, system.HoldingCost * system.ReviewPeriod, system.LostSaleCost);

    public double Order(BalancingPolicy policy, double position) => Order(policy, Orders(), position);

    /// <summary>Simulates the position, and scores each review by the expected cost of the periods that its order covers.</summary>
    public Performance Evaluate(BalancingPolicy policy, CancellationToken cancellation)
    {
        (BacklogOrders rule, var random, var orders) = (Orders(), new Xoshiro256StarStar(2, threadSafe: false), new RunningStatistics());
        (Demand before, Demand between, Demand covered, Demand through) = (Demand.Sum(LeadTime), Demand.Sum(ReviewPeriod), rule.Outlook.Arrival, Demand.Sum(LeadTime + ReviewPeriod));
        Dictionary<double, double> known = [];
        double[] costs = new double[Simulation.Batches];
        int length = Demand.IsWhole && Demand.Variance < 1e5 ? Math.Max(500, 20_000 / ReviewPeriod) : 500;
        double position = 0, stock = 0, late = 0, served = 0, count = (double)length * costs.Length;
        for (int t = -length; t < count; t++, position -= between.Sample(random))
        {
            cancellation.ThrowIfCancellationRequested();
            double order = known.TryGetValue(position, out double same) ? same : known[position] = Order(policy, rule, position);
            position += order;
            if (t < 0)
                continue;
            orders.Push(order);
            costs[t / length] += (HoldingCost * rule.Outlook.Cost(position) + (order > 0 ? OrderCost / ReviewPeriod : 0)) / length;
            (stock, late, served) = (stock + covered.Left(position), late + through.Beyond(position).Mean - before.Beyond(position).Mean, served + 1 - covered.Beyond(position).Probability);
        }

        // A policy that keeps one level has nothing left to chance.
        double cost = ArrayStatistics.Mean(costs), halfWidth = Simulation.HalfWidth(costs) is var width && width > 1e-9 * cost ? width : 0;
        double cv = halfWidth == 0 ? Math.Sqrt(between.Variance) / between.Mean : orders.PopulationStandardDeviation / orders.Mean;
        return new(cost, halfWidth, Math.Clamp(1 - late / count / between.Mean, 0, 1), served / count, stock / count, cv) { IsExact = halfWidth == 0 };
    }

    private static double Order(BalancingPolicy policy, BacklogOrders rule, double position) => rule.For(policy.OrderUpTo(rule.Outlook, position), position).Quantity;

    private BacklogOrders Orders() => new BacklogOrders(
        BacklogOutlook.Covering(j => j < ReviewPeriod ? Demand.Sum(LeadTime + 1 + j) : Demand.Over(LeadTime + 1 + j), ReviewPeriod, 2 * Projection.MaxLeadTime, BackorderCost / HoldingCost),
        Rules,
        Demand.IsWhole,
        Lasts: true,
        Outlook.Of([.. Enumerable.Repeat(Demand, LeadTime)])).WithOrderCost(OrderRules.Eoq(OrderCost, HoldingCost, Demand.Mean), ReviewPeriod * Demand.Mean);
}
