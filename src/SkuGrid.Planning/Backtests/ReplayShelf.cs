using MathNet.Numerics.Statistics;
using SkuGrid.Inventory;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>The true shelf of one SKU in a replay, with its totals over the counted periods.</summary>
internal sealed class ReplayShelf(Item item)
{
    private readonly Dictionary<Period, double> due = [];
    private readonly AgedStock? aged = AgedStock.Of(item);

    public double OnHand { get; private set; }

    public double InTransit { get; private set; }

    public double Demand { get; private set; }

    /// <summary>Demand not served from stock in its own period.</summary>
    public double Lost { get; private set; }

    /// <summary>The periods whose demand is on record.</summary>
    public int Periods { get; private set; }

    /// <summary>Those in which some of it found no stock.</summary>
    public int Stockouts { get; private set; }

    /// <summary>The sum of the stock at the ends of periods.</summary>
    public double Stock { get; private set; }

    /// <summary>The units that have expired.</summary>
    public double Wasted { get; private set; }

    /// <summary>Those of the last period, whether or not it is counted.</summary>
    public double WastedLast { get; private set; }

    public RunningStatistics Orders { get; } = new();

    public double HoldingCost => item.HoldingCost * Stock;

    public double LostSaleCost => (item.Goal(GoalKind.LostSaleCost) ?? 0) * Lost;

    public double WasteCost => item.WasteCostOrDefault() * Wasted;

    public double BackorderCost { get; private set; }

    public double OrderCost { get; private set; }

    public double DeliveryCost { get; private set; }

    /// <summary>What the next order bears of its supplier's delivery cost.</summary>
    public double ShareOfDelivery { get; set; }

    public double Cost => HoldingCost + LostSaleCost + BackorderCost + OrderCost + DeliveryCost + WasteCost;

    /// <summary>
    /// One period: the order is placed, what is due arrives, demand is served or lost, what has expired is thrown
    /// away, and what is left is charged.
    /// </summary>
    /// <returns>What this shelf's till would have recorded, and the period's cost if it is counted.</returns>
    public (Observation Sales, double Cost) Step(Period period, OpenOrder order, Observation demand, bool counted)
    {
        due[order.Due] = due.GetValueOrDefault(order.Due) + order.Quantity;
        due.Remove(period, out double arrived);
        InTransit = InTransit + order.Quantity - arrived;

        double served = Math.Clamp(OnHand + arrived, 0, demand.Sold);
        double sold = item.TakesBackorders() ? demand.Sold : served;
        OnHand = OnHand + arrived - sold + demand.Returned;

        bool couldSellMore = item.TakesBackorders() || OnHand > demand.Returned;
        Observation sales = demand with { Sold = sold, InStock = demand.InStock != false && couldSellMore };
        if (aged is not null)
            Age(aged, period, arrived, sales);
        return (sales, counted ? Charge(order.Quantity, demand, served) : 0);
    }

    private void Age(AgedStock stock, Period period, double arrived, Observation sales)
    {
        stock.Receive(period, arrived);
        stock.Sell(period, sales.Sold);
        stock.Receive(period, sales.Returned);
        WastedLast = stock.ExpireBefore(period + 1);
        OnHand = stock.Total;
    }

    private double Charge(double ordered, Observation demand, double served)
    {
        double costBefore = Cost;
        Demand += demand.Sold;
        Lost = Lost + demand.Sold - served;
        Periods += demand.ShowsDemand() ? 1 : 0;
        Stockouts += served < demand.Sold ? 1 : 0;
        Wasted += WastedLast;
        Stock += Math.Max(0, OnHand);
        BackorderCost += (item.Goal(GoalKind.BackorderCost) ?? 0) * Math.Max(0, -OnHand);
        if (ordered > 0)
        {
            OrderCost += item.OrderCost ?? 0;
            DeliveryCost += ShareOfDelivery;
        }

        Orders.Push(ordered);
        return Cost - costBefore;
    }
}
