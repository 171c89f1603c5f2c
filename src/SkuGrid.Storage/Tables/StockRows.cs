using System.Data.Common;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Counts and open orders, each stored under the period that it was given for. An id is a SKU's.</summary>
internal static class StockRows
{
    // The placed period of an open order that names no purchase order.
    private const int NoOrder = 0;

    public static Task<List<(int Id, StockCount Count)>> CountsAsync(
        this Session session,
        Period period,
        int firstId,
        int lastId
    )
    {
        const string Sql =
            "SELECT sku_id, on_hand, incoming FROM counts WHERE period = $1 AND sku_id BETWEEN $2 AND $3";
        return session.QueryAsync(
            Sql,
            row => (row.GetInt32(0), new StockCount(period, row.GetDouble(1), row.GetDouble(2))),
            period,
            firstId,
            lastId
        );
    }

    /// <summary>The ids of the SKUs that have a count for any period from one through another.</summary>
    public static async Task<HashSet<int>> CountedAsync(this Session session, Period from, Period through)
    {
        const string Sql = "SELECT DISTINCT sku_id FROM counts WHERE period BETWEEN $1 AND $2";
        return [.. await session.QueryAsync(Sql, row => row.GetInt32(0), from, through)];
    }

    /// <summary>The latest period before one for which any count was given.</summary>
    public static Task<Period?> LastCountedBeforeAsync(this Session session, Period period) =>
        session.SingleAsync("SELECT MAX(period) FROM counts WHERE period < $1", row => row.GetPeriodOrNull(0), period);

    /// <returns>The ids of the SKUs whose count changed.</returns>
    public static async Task<HashSet<int>> SetCountsAsync(
        this Session session,
        Period period,
        (int Id, StockCount Count)[] given
    )
    {
        if (given.Length == 0)
            return [];

        int firstId = given.Min(count => count.Id);
        int lastId = given.Max(count => count.Id);
        List<(int Id, StockCount Count)> stored = await session.CountsAsync(period, firstId, lastId);
        (int Id, StockCount Count)[] changed = [.. given.Except(stored)];

        const string Sql = """
            INSERT INTO counts (period, sku_id, on_hand, incoming) VALUES ($1, $2, $3, $4)
            ON CONFLICT (period, sku_id) DO UPDATE SET on_hand = excluded.on_hand, incoming = excluded.incoming
            """;
        await session.ExecuteManyAsync(
            Sql,
            changed.Select(row => new object?[] { period, row.Id, row.Count.OnHand, row.Count.Incoming })
        );
        return [.. changed.Select(row => row.Id)];
    }

    public static Task<List<(int Id, OpenOrder Order)>> OpenOrdersAsync(
        this Session session,
        Period period,
        int firstId,
        int lastId
    )
    {
        const string Sql = """
            SELECT sku_id, due_period, quantity, placed_period FROM open_orders
            WHERE period = $1 AND sku_id BETWEEN $2 AND $3
            ORDER BY sku_id, due_period, placed_period
            """;
        return session.QueryAsync(Sql, row => (row.GetInt32(0), ReadOpenOrder(row)), period, firstId, lastId);
    }

    /// <summary>Replaces the open orders of the SKUs given or, with <paramref name="wholeFleet"/>, of all.</summary>
    /// <returns>Whether anything changed.</returns>
    public static async Task<bool> SetOpenOrdersAsync(
        this Session session,
        Period period,
        HashSet<(int Id, OpenOrder Order)> given,
        bool wholeFleet
    )
    {
        bool isFirstWholeList = false;
        List<(int Id, OpenOrder Order)> stored;
        if (wholeFleet)
        {
            isFirstWholeList = await session.NoteWholeListAsync(period);
            stored = await session.OpenOrdersAsync(period, 0, int.MaxValue);
        }
        else
        {
            HashSet<int> namedIds = [.. given.Select(row => row.Id)];
            stored = await session.OpenOrdersOfAsync(period, namedIds);
        }

        await session.ExecuteManyAsync(
            "DELETE FROM open_orders WHERE period = $1 AND sku_id = $2 AND due_period = $3 AND placed_period = $4",
            stored.Except(given).Select(row => new object?[] { period, row.Id, row.Order.Due, PlacedNumber(row.Order) })
        );
        await session.ExecuteManyAsync(
            "INSERT INTO open_orders (period, sku_id, due_period, placed_period, quantity) VALUES ($1, $2, $3, $4, $5)",
            given
                .Except(stored)
                .Select(row =>
                    new object?[] { period, row.Id, row.Order.Due, PlacedNumber(row.Order), row.Order.Quantity }
                )
        );
        return isFirstWholeList || !given.SetEquals(stored);
    }

    /// <summary>Whether a list of all open orders was given for the period.</summary>
    public static async Task<bool> HasWholeListAsync(this Session session, Period period)
    {
        const string Sql = "SELECT COUNT(*) FROM open_order_lists WHERE period = $1";
        return await session.SingleAsync(Sql, row => row.GetInt32(0), period) > 0;
    }

    /// <summary>Notes that a list of all open orders was given for the period, even if an empty one.</summary>
    /// <returns>Whether it is the first.</returns>
    private static async Task<bool> NoteWholeListAsync(this Session session, Period period)
    {
        const string Sql = "INSERT INTO open_order_lists (period) VALUES ($1) ON CONFLICT (period) DO NOTHING";
        int inserted = await session.ExecuteAsync(Sql, period);
        return inserted > 0;
    }

    private static async Task<List<(int Id, OpenOrder Order)>> OpenOrdersOfAsync(
        this Session session,
        Period period,
        HashSet<int> ids
    )
    {
        if (ids.Count == 0)
            return [];
        List<(int Id, OpenOrder Order)> inRange = await session.OpenOrdersAsync(period, ids.Min(), ids.Max());
        return inRange.FindAll(row => ids.Contains(row.Id));
    }

    private static OpenOrder ReadOpenOrder(DbDataReader row) =>
        new(Due: row.GetPeriod(1), Quantity: row.GetDouble(2))
        {
            Placed = row.GetInt32(3) == NoOrder ? null : row.GetPeriod(3),
        };

    private static int PlacedNumber(OpenOrder order) => order.Placed?.Number ?? NoOrder;
}
