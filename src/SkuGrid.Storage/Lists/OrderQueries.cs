using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Which of a period's orders a list shows.</summary>
internal enum OrderView
{
    /// <summary>Those of anything, and those that a planner has changed.</summary>
    Placed,
    All,
    Overridden,
    Alerts,
    NeedingLook,

    /// <summary>Also those that were cancelled or held back.</summary>
    OfPurchaseOrder,

    /// <summary>Only those of anything.</summary>
    ToDeliver,
}

/// <summary>Which orders of a period to list. Whatever is null does not narrow it.</summary>
internal sealed record OrderFilter(
    Period Period,
    SkuFilter Skus,
    OrderView View,
    Alert? Alert = null,
    int? Account = null
);

/// <summary>An order in a list, with its SKU's present name and supplier.</summary>
/// <param name="Order">The order.</param>
/// <param name="Received">The units of it that have come.</param>
internal sealed record OrderLine(Order Order, double Received);

internal sealed record SupplierTotal(string Supplier, int Lines, double Units, double Value);

/// <summary>Lists orders from the query tables.</summary>
internal static class OrderQueries
{
    public static Task<List<SupplierTotal>> SupplierTotalsAsync(this Session session, OrderFilter filter)
    {
        (string join, Conditions where) = Narrow(filter);
        string sql = $"""
            SELECT s.supplier, COUNT(*), SUM(o.quantity), COALESCE(SUM(CASE WHEN o.quantity > 0 THEN o.value END), 0)
            FROM skus s {join} {where} GROUP BY s.supplier ORDER BY s.supplier
            """;
        return session.QueryAsync(sql, ReadSupplierTotal, where.Values);
    }

    public static Task<List<OrderLine>> OrderLinesAsync(this Session session, OrderFilter filter, ListWindow window)
    {
        // Adding 0 keeps the planner on the SKU's few deliveries, and off the index of the period's many.
        const string Columns = """
            o.detail, s.item,
            (SELECT SUM(d.quantity) FROM deliveries d WHERE d.sku_id = s.id AND d.ordered_period + 0 = o.period)
            """;
        (string join, Conditions where) = Narrow(filter);
        string sql = window.Query(Columns, join, where);
        return session.QueryAsync(sql, ReadLine, where.Values);
    }

    /// <summary>One SKU's orders from a period on, oldest first.</summary>
    public static Task<List<Order>> OrdersOfSkuAsync(this Session session, int skuId, Period fromPeriod)
    {
        const string Sql = """
            SELECT detail FROM orders WHERE sku_id = $1 AND period IN (SELECT period FROM runs WHERE period >= $2)
            ORDER BY period
            """;
        return session.QueryAsync(Sql, row => row.GetOrder(0), skuId, fromPeriod);
    }

    private static (string Join, Conditions Where) Narrow(OrderFilter filter)
    {
        Conditions where = filter.Skus.ToConditions();
        string period = where.Parameter(filter.Period);
        string isOverridden = $"o.sku_id IN (SELECT sku_id FROM overrides WHERE period = {period})";
        where.Equal("o.account", filter.Account);
        where.Equal("o.alert", StoredNames.Alerts.NameOrNull(filter.Alert));
        where.Add(
            filter.View switch
            {
                OrderView.Placed => $"(o.quantity > 0 OR {isOverridden})",
                OrderView.Overridden => isOverridden,
                OrderView.Alerts => "o.at_stake IS NOT NULL",
                OrderView.NeedingLook => "o.look IS NOT NULL",
                OrderView.OfPurchaseOrder => $"(o.size > 0 OR o.held IS NOT NULL OR {isOverridden})",
                OrderView.ToDeliver => "o.quantity > 0",
                _ => "TRUE",
            }
        );
        return ($"JOIN orders o ON o.period = {period} AND o.sku_id = s.id", where);
    }

    private static OrderLine ReadLine(DbDataReader row)
    {
        Item item = row.GetItem(1);
        Order order = row.GetOrder(0) with { Supplier = item.Supplier, Name = item.Name.Length > 0 ? item.Name : null };
        return new(order, Received: row.Nullable<double>(2) ?? 0);
    }

    private static SupplierTotal ReadSupplierTotal(DbDataReader row) =>
        new(Supplier: row.GetString(0), Lines: row.GetInt32(1), Units: row.GetDouble(2), Value: row.GetDouble(3));
}
