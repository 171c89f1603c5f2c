using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>What one sale led to under continuous review.</summary>
/// <param name="Id">The sender's name for the sale.</param>
/// <param name="Sku">The item's code.</param>
/// <param name="Location">The location's code.</param>
/// <param name="Sold">Units sold.</param>
/// <param name="Quantity">Units ordered for it.</param>
/// <param name="Due">When they are due.</param>
/// <param name="At">When the order was placed.</param>
internal sealed record SaleOrder(
    string Id,
    string Sku,
    string Location,
    double Sold,
    double Quantity,
    DateOnly Due,
    DateTimeOffset At
);

/// <summary>The orders placed at sales. They are the rows of <c>amendments</c> that name a sale.</summary>
internal static class SaleOrderRows
{
    private const string Select = """
        SELECT sale_id, sku, location, sold, change, due_period, made_at
        FROM amendments a JOIN skus s ON s.id = a.sku_id
        WHERE sale_id IS NOT NULL
        """;

    /// <summary>Those placed since a period's tick, oldest first.</summary>
    public static Task<List<SaleOrder>> SaleOrdersAsync(this Session session, PeriodCalendar calendar, Period period) =>
        session.QueryAsync($"{Select} AND a.period = $1 ORDER BY a.id", row => ReadSaleOrder(row, calendar), period);

    /// <summary>
    /// Orders what the sale has taken off the level of the latest tick. The same id again gives the same order, and
    /// places none.
    /// </summary>
    public static async Task<SaleOrder> ReorderAsync(
        this Session session,
        SkuRow sku,
        string saleId,
        double sold,
        Signature signature
    )
    {
        await session.LockAsync();
        PeriodCalendar? calendar = await session.CalendarAsync();
        Run? latest = await session.LatestRunAsync();

        SaleOrder? onRecord = calendar is null ? null : await session.SaleOrderAsync(calendar, sku.Id, saleId);
        if (onRecord is not null)
        {
            SaleReorderRules.CheckRepeat(sold, onRecord.Sold);
            return onRecord;
        }

        if (latest is { FinishedAt: null })
            throw new RunInProgressException(latest.Date);
        if (calendar is null || latest is null)
            throw SaleReorderRules.NotAllowed(sku.Item);

        Dictionary<int, Order> orders = await session.OrdersAsync(latest.Period, sku.Id, sku.Id);
        Order? tickOrder = orders.GetValueOrDefault(sku.Id);
        SaleReorderRules.CheckAllowed(sku.Item, tickOrder);

        double netReordered = await session.NetReorderedAsync(sku.Id, latest.Period);
        Amendment reorder = SaleReorderRules.Reorder(sku.Item, tickOrder, latest.Period, calendar, netReordered, sold);
        await session.AddAmendmentAsync(sku.Id, latest.Period, reorder, signature.At, saleId, sold);
        await session.RecordAsync(signature, AuditEntry.OfSaleOrder(sku.Item.Id, latest.Date, saleId, reorder.Change));
        return new SaleOrder(
            saleId,
            tickOrder.Sku,
            tickOrder.Location,
            sold,
            reorder.Change,
            tickOrder.Due,
            signature.At
        );
    }

    private static Task<SaleOrder?> SaleOrderAsync(
        this Session session,
        PeriodCalendar calendar,
        int skuId,
        string saleId
    )
    {
        const string Sql = $"{Select} AND a.sku_id = $1 AND a.sale_id = $2";
        return session.SingleOrNullAsync(Sql, row => ReadSaleOrder(row, calendar), skuId, saleId);
    }

    /// <summary>What a SKU's sales since a period's tick have reordered, less what they sold.</summary>
    private static Task<double> NetReorderedAsync(this Session session, int skuId, Period period)
    {
        const string Sql = """
            SELECT SUM(change - sold) FROM amendments
            WHERE sku_id = $1 AND known_period = $2 AND sale_id IS NOT NULL
            """;
        return session.SingleAsync(Sql, row => row.Nullable<double>(0) ?? 0, skuId, period);
    }

    private static SaleOrder ReadSaleOrder(DbDataReader row, PeriodCalendar calendar) =>
        new(
            Id: row.GetString(0),
            Sku: row.GetString(1),
            Location: row.GetString(2),
            Sold: row.GetDouble(3),
            Quantity: row.GetDouble(4),
            Due: calendar.Start(row.GetPeriod(5)),
            At: row.GetTime(6)
        );
}
