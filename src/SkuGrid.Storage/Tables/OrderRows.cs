using SkuGrid.Inventory;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// The orders of the ticks. A row holds the whole order, packed, and again the figures that queries sort and sum.
/// </summary>
internal static class OrderRows
{
    /// <summary>In the column look: a line that no order can get past its supplier's terms.</summary>
    public const int OutOfReachMark = 2;

    /// <summary>In the column look: a new SKU whose shelf is taken to be empty, for want of a count.</summary>
    public const int NoCountMark = 3;

    private const int PlainMark = 1;

    /// <summary>The orders of a period for a range of SKU ids.</summary>
    public static async Task<Dictionary<int, Order>> OrdersAsync(
        this Session session,
        Period period,
        int firstId,
        int lastId
    )
    {
        const string Sql = "SELECT sku_id, detail FROM orders WHERE period = $1 AND sku_id BETWEEN $2 AND $3";
        var rows = await session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Order: row.GetOrder(1)),
            period,
            firstId,
            lastId
        );
        return rows.ToDictionary();
    }

    /// <summary>A period's orders, sorted here because the two databases collate text differently.</summary>
    public static async Task<List<Order>> OrdersAsync(this Session session, Period period)
    {
        const string Sql = "SELECT detail FROM orders WHERE period = $1";
        List<Order> orders = await session.QueryAsync(Sql, row => row.GetOrder(0), period);
        orders.Sort((one, other) => one.Id().CompareTo(other.Id()));
        return orders;
    }

    /// <summary>Records the orders that a batch issued.</summary>
    public static Task AddOrdersAsync(
        this Session session,
        Period period,
        PeriodCalendar calendar,
        IEnumerable<TickedSku> batch
    )
    {
        TickedSku[] issuing = [.. batch.Where(ticked => ticked.IssuedOrder is not null)];
        Order[] orders = [.. issuing.Select(ticked => ticked.IssuedOrder).OfType<Order>()];
        ColumnValues Column<T>(string name, Converter<Order, T> valueOf) =>
            new(name, Array.ConvertAll(orders, valueOf));

        Item[] items = Array.ConvertAll(issuing, ticked => ticked.Sku.Item);
        ColumnValues OfItem<T>(string name, Func<Order, Item, T> valueOf) =>
            new(name, orders.Zip(items, valueOf).ToArray());

        return session.InsertAsync(
            "orders",
            Column("period", _ => period.Number),
            new("sku_id", Array.ConvertAll(issuing, ticked => ticked.Sku.Id)),
            Column("quantity", order => order.Quantity),
            Column("on_hand", order => order.OnHand),
            Column("in_transit", order => order.InTransit),
            Column("forecast", order => order.Forecast),
            Column("stockout_chance", order => order.StockoutChance),
            Column("detail", StoredPack.Pack),
            Column("sold", order => order.Sold),
            Column("lost", order => order.Lost),
            Column("alert", order => StoredNames.Alerts.NameOrNull(order.Alert)),
            Column("at_stake", order => order.AtStake),
            Column("account", order => order.Account),
            Column("value", order => order.Load().Value),
            Column("size", order => order.Load().Size),
            OfItem("lead_time", (_, item) => item.LeadTime),
            Column("due_day", order => order.Due.DayNumber),
            Column("unit_cost", order => order.UnitCost),
            Column("demand", order => order.DemandRate),
            OfItem("turnover", (order, item) => order.DemandRate * (item.Price ?? item.UnitCost)),
            OfItem("lost_margin", (order, item) => order.Lost > 0 ? order.Lost * item.WorthOfSale() : null),
            Column("wasted", order => order.Wasted),
            OfItem("waste_value", (order, item) => order.Wasted * item.WasteCostOrDefault()),
            Column("expected", order => order.ForecastOfSold),
            OfItem("fill_rate", (_, item) => item.Goal(GoalKind.FillRate)),
            OfItem("non_stockout", (_, item) => item.Goal(GoalKind.NonStockout)),
            Column<double?>("dead", order => order.HasDeadStock(calendar) ? order.OnHand : null),
            Column("held", order => order.HeldValue()),
            Column("look", LookMark)
        );
    }

    /// <summary>Deletes an earlier attempt's orders for those of a batch that did not fail.</summary>
    public static Task DeleteReplacedOrdersAsync(this Session session, Period period, IEnumerable<TickedSku> batch)
    {
        IEnumerable<object?[]> rows = batch
            .Where(ticked => !ticked.Failed)
            .Select(ticked => new object?[] { period, ticked.Sku.Id });
        return session.ExecuteManyAsync("DELETE FROM orders WHERE period = $1 AND sku_id = $2", rows);
    }

    /// <summary>Replaces orders with ones that have other quantities. A cancelled one keeps its value and size.</summary>
    public static Task ReviseOrdersAsync(
        this Session session,
        Period period,
        IEnumerable<(int SkuId, Order Order)> revised
    )
    {
        const string Sql = """
            UPDATE orders SET quantity = $1, stockout_chance = $2, value = $3, size = $4, detail = $5, held = $8, look = $9
            WHERE period = $6 AND sku_id = $7
            """;
        object?[] ValuesOf((int SkuId, Order Order) line)
        {
            Order order = line.Order;
            (double value, double size) = (order with { Quantity = order.Cancelled ?? order.Quantity }).Load();
            return
            [
                order.Quantity,
                order.StockoutChance,
                value,
                size,
                StoredPack.Pack(order),
                period,
                line.SkuId,
                order.HeldValue(),
                LookMark(order),
            ];
        }

        return session.ExecuteManyAsync(Sql, revised.Select(ValuesOf));
    }

    /// <summary>Keeps the period's sums, so that a chart over time or a list of purchase orders need not read every order.</summary>
    public static async Task SumUpAsync(this Session session, Period period)
    {
        const string Sql = """
            INSERT INTO run_totals (period, ordering, ordered, on_hand, sold, lost)
            SELECT period, COUNT(CASE WHEN quantity > 0 THEN 1 END), SUM(quantity), SUM(on_hand), SUM(sold), SUM(lost)
            FROM orders WHERE period = $1
            GROUP BY period
            """;
        await session.ExecuteAsync("DELETE FROM run_totals WHERE period = $1", period);
        await (session with { IsPatient = true }).ExecuteAsync(Sql, period);
        await session.SumUpPurchasesAsync(period);
    }

    private static int? LookMark(Order order)
    {
        if (order is { Adjustment: Adjustment.OutOfReach, Quantity: 0 })
            return OutOfReachMark;

        if (order.Doubts?.Contains(OrderWarnings.NoCount, StringComparison.Ordinal) is true)
            return NoCountMark;

        return order.NeedsLook() ? PlainMark : null;
    }
}
