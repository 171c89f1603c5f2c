using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// The orders of the ticks. A row holds the whole order as JSON, and again the figures that queries sort and sum.
/// </summary>
internal static class OrderRows
{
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
    public static Task AddOrdersAsync(this Session session, Period period, IEnumerable<TickedSku> batch)
    {
        const string Sql = """
            INSERT INTO orders (period, sku_id, quantity, on_hand, in_transit, forecast, stockout_chance,
              detail, sold, lost, alert, at_stake)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
            """;
        return session.ExecuteManyAsync(Sql, ValuesOfIssuedOrders(period, batch));
    }

    /// <summary>Deletes an earlier attempt's orders for those of a batch that did not fail.</summary>
    public static Task DeleteReplacedOrdersAsync(this Session session, Period period, IEnumerable<TickedSku> batch)
    {
        IEnumerable<object?[]> rows = batch
            .Where(ticked => !ticked.Failed)
            .Select(ticked => new object?[] { period, ticked.Sku.Id });
        return session.ExecuteManyAsync("DELETE FROM orders WHERE period = $1 AND sku_id = $2", rows);
    }

    /// <summary>Replaces an order with one that an override has given another quantity.</summary>
    public static Task ReviseOrderAsync(this Session session, Period period, int skuId, Order revised)
    {
        const string Sql = "UPDATE orders SET quantity = $1, detail = $2 WHERE period = $3 AND sku_id = $4";
        return session.ExecuteAsync(Sql, revised.Quantity, StoredJson.Write(revised), period, skuId);
    }

    /// <summary>Keeps the period's sums, so that a chart over time need not read every order.</summary>
    public static async Task SumUpAsync(this Session session, Period period)
    {
        const string Sql = """
            INSERT INTO run_totals (period, ordering, ordered, on_hand, sold, lost)
            SELECT period, COUNT(CASE WHEN quantity > 0 THEN 1 END), SUM(quantity), SUM(on_hand), SUM(sold), SUM(lost)
            FROM orders WHERE period = $1
            GROUP BY period
            """;
        await session.ExecuteAsync("DELETE FROM run_totals WHERE period = $1", period);
        await session.ExecuteAsync(Sql, period);
    }

    private static IEnumerable<object?[]> ValuesOfIssuedOrders(Period period, IEnumerable<TickedSku> batch)
    {
        foreach (TickedSku ticked in batch)
        {
            if (ticked.IssuedOrder is not { } order)
                continue;
            yield return
            [
                period,
                ticked.Sku.Id,
                order.Quantity,
                order.OnHand,
                order.InTransit,
                order.Forecast,
                order.StockoutChance,
                StoredJson.Write(order),
                order.Sold,
                order.Lost,
                StoredNames.Alerts.NameOrNull(order.Alert),
                order.AtStake,
            ];
        }
    }
}
