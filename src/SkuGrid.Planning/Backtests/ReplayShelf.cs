using MathNet.Numerics.Statistics;
using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>The true shelf of one SKU in a replay, with its totals over the counted periods.</summary>
internal sealed class ReplayShelf(Item item)
{
    private readonly Dictionary<int, double> due = [];

    public double OnHand { get; private set; }

    public double InTransit { get; private set; }

    public double Demand { get; private set; }

    /// <summary>Demand not served from stock in its own period.</summary>
    public double Lost { get; private set; }

    /// <summary>The sum of the stock at the ends of periods.</summary>
    public double Stock { get; private set; }

    public RunningStatistics Orders { get; } = new();

    public double HoldingCost => item.HoldingCost * Stock;

    public double LostSaleCost => Penalty * Lost;

    public double BackorderCost { get; private set; }

    public double OrderCost { get; private set; }

    public double Cost => HoldingCost + LostSaleCost + BackorderCost + OrderCost;

    private double Penalty => item.Goal(GoalKind.LostSaleCost) ?? 0;

    /// <summary>One period: the order is placed, what is due arrives, demand is served or lost, and what is left is charged.</summary>
    public (double Sold, double Cost) Step(int period, int duePeriod, double order, Observation demand, bool counted)
    {
        due[duePeriod] = due.GetValueOrDefault(duePeriod) + order;
        due.Remove(period, out double arrived);
        double served = Math.Clamp(OnHand + arrived, 0, demand.Sold), sold = item.TakesBackorders() ? demand.Sold : served, before = Cost;
        (OnHand, InTransit) = (OnHand + arrived - sold + demand.Returned, InTransit + order - arrived);
        if (!counted)
            return (sold, 0);
        (Demand, Lost, Stock) = (Demand + demand.Sold, Lost + demand.Sold - served, Stock + Math.Max(0, OnHand));
        BackorderCost += (item.Goal(GoalKind.BackorderCost) ?? 0) * Math.Max(0, -OnHand);
        OrderCost += order > 0 ? item.OrderCost ?? 0 : 0;
        Orders.Push(order);
        return (sold, Cost - before);
    }
}
