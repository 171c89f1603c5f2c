using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Counts and open orders, each stored under the period that it was given for.</summary>
internal static class StockRows
{
    public static Task<List<(int Id, double OnHand)>> CountsAsync(this Session session, int period, int firstId, int lastId) => session.QueryAsync(
        "SELECT sku_id, on_hand FROM counts WHERE period = $1 AND sku_id BETWEEN $2 AND $3", row => (row.GetInt32(0), row.GetDouble(1)), period, firstId, lastId);

    /// <returns>The ids of the SKUs whose count changed.</returns>
    public static async Task<HashSet<int>> SetCountsAsync(this Session session, int period, (int Id, double OnHand)[] given)
    {
        (int Id, double OnHand)[] news = given.Length == 0 ? [] : [.. given.Except(await session.CountsAsync(period, given.Min().Id, given.Max().Id))];
        await session.ExecuteManyAsync(
            "INSERT INTO counts (period, sku_id, on_hand) VALUES ($1, $2, $3) ON CONFLICT (period, sku_id) DO UPDATE SET on_hand = excluded.on_hand",
            news.Select(count => new object?[] { period, count.Id, count.OnHand }));
        return [.. news.Select(count => count.Id)];
    }

    public static Task<List<(int Id, OpenOrder Order)>> OpenOrdersAsync(this Session session, int period, int firstId, int lastId) => session.QueryAsync(
        "SELECT sku_id, due_period, quantity FROM open_orders WHERE period = $1 AND sku_id BETWEEN $2 AND $3 ORDER BY sku_id, due_period",
        row => (row.GetInt32(0), new OpenOrder(row.GetInt32(1), row.GetDouble(2))),
        period,
        firstId,
        lastId);

    /// <summary>Replaces the open orders of the SKUs given or, with <paramref name="wholeFleet"/>, of all.</summary>
    /// <returns>Whether anything changed.</returns>
    public static async Task<bool> SetOpenOrdersAsync(this Session session, int period, HashSet<(int Id, OpenOrder Order)> given, bool wholeFleet)
    {
        bool first = wholeFleet && await session.ExecuteAsync("INSERT INTO open_order_lists (period) VALUES ($1) ON CONFLICT (period) DO NOTHING", period) > 0;
        HashSet<int> named = [.. given.Select(row => row.Id)];
        List<(int Id, OpenOrder Order)> stored = wholeFleet ? await session.OpenOrdersAsync(period, 0, int.MaxValue)
            : named.Count > 0 ? (await session.OpenOrdersAsync(period, named.Min(), named.Max())).FindAll(row => named.Contains(row.Id))
            : [];
        await session.ExecuteManyAsync(
            "DELETE FROM open_orders WHERE period = $1 AND sku_id = $2 AND due_period = $3", stored.Except(given).Select(row => new object?[] { period, row.Id, row.Order.Due }));
        await session.ExecuteManyAsync(
            "INSERT INTO open_orders (period, sku_id, due_period, quantity) VALUES ($1, $2, $3, $4)",
            given.Except(stored).Select(row => new object?[] { period, row.Id, row.Order.Due, row.Order.Quantity }));
        return first || !given.SetEquals(stored);
    }
}
