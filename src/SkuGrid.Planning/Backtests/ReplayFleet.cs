using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Backtests;

/// <summary>All SKUs of one replay. In each period they order, are settled with their supplier's others, and trade.</summary>
internal sealed class ReplayFleet(
    Backtest backtest,
    Contender contender,
    ReplayKnowledge knowledge,
    Func<TuningKey, Tuning> tune
)
{
    // A smaller group is not worth sharing out among the processors.
    private const int LargeGroup = 64;

    private readonly ReplayGroup[] groups = ReplayGroup.Of(backtest.History, hasBudget: backtest.Budget is not null);
    private readonly ReplayDeliveries? deliveries = backtest.DrawsDeliveries
        ? new(backtest.History, backtest.Late, isHeeded: contender is { Rule: null, TrustsLeadTimes: false })
        : null;

    public ReplaySku[] Skus { get; } =
    [.. backtest.History.Skus.Select(sku => new ReplaySku(sku, contender.AppliedTo(sku.Item)))];

    /// <summary>Whether the steps list the orders.</summary>
    public bool KeepsOrders { get; init; }

    private SalesHistory History => backtest.History;

    /// <returns>Each SKU's step in each of the periods.</returns>
    public ReplayStep[][] GoThrough(ReplayPeriod[] stretch, ParallelOptions options)
    {
        deliveries?.Learn(stretch[0].Period);
        ReplayStep[][] steps = [.. Skus.Select(_ => new ReplayStep[stretch.Length])];
        Parallel.For(0, groups.Length, options, index =>
        {
            ReplayGroup group = groups[index];
            for (int period = 0; period < stretch.Length; period++)
            {
                OrderAll(group, stretch[period], options);
                foreach (int sku in group.Skus)
                    steps[sku][period] = Trade(Skus[sku], stretch[period].Period);
            }
        });
        return steps;
    }

    private void OrderAll(ReplayGroup group, ReplayPeriod then, ParallelOptions options)
    {
        if (group.Skus.Length >= LargeGroup)
        {
            OrderInParallel(group, then, options);
        }
        else
        {
            foreach (int sku in group.Skus)
                Order(sku, then, group.IsSettled);
        }

        if (group.IsSettled)
            group.Settle(Skus, History, backtest.Budget);
    }

    private void OrderInParallel(ReplayGroup group, ReplayPeriod then, ParallelOptions options) =>
        Parallel.ForEach(group.Skus, options, sku => Order(sku, then, group.IsSettled));

    private void Order(int index, ReplayPeriod then, bool isSettled)
    {
        ReplaySku sku = Skus[index];
        if (contender.Rule is { } rule)
        {
            var now = new SkuPeriod(sku.Item, History.Calendar, then.Period);
            int account = History.Accounts[Account.Of(sku.Item)];
            sku.OrderByRule(rule, now, knowledge.Past(index, then.Period), account, isSettled);
            return;
        }

        Receipt? receipt = GetsReceipts(sku) ? sku.ReceiptBefore(then.Period, History.Calendar) : null;
        var supply = new ReplaySupply(isSettled, deliveries?.LeadTimesOf(sku.Item), receipt);

        // The last orders stay in the states of the result.
        bool explained = KeepsOrders || then.Period == History.End - 1;
        sku.OrderByTick(knowledge.InputFor(index, sku.Item, then, explained, supply), tune, backtest.FirstCounted);
    }

    private bool GetsReceipts(ReplaySku sku) => contender.Rule is null && deliveries?.AreDrawnFor(sku.Item) is true;

    private ReplayStep Trade(ReplaySku sku, Period period)
    {
        Order order = sku.Order;
        Period due = History.Calendar.PeriodOf(order.Due);
        Period arrival = order.Quantity > 0 ? due + (deliveries?.Delay(sku.Item, period) ?? 0) : due;
        if (order.Quantity > 0 && GetsReceipts(sku))
            sku.Expect(arrival, new(period, due, order.Quantity));

        bool counted = period >= backtest.FirstCounted && sku.Item.Active;
        var placed = new OpenOrder(arrival, order.Quantity);
        (Observation sales, double cost) = sku.Shelf.Step(period, placed, sku.Record.Sales[period], counted);
        Order? listed = KeepsOrders && sku.Item.Active ? order : null;
        return new(sales, cost, StoodIn: order.InsteadOf is not null, listed);
    }
}
