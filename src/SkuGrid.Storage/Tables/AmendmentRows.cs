using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>What one sale led to under continuous review.</summary>
/// <param name="Id">The sender's name for the sale.</param>
/// <param name="Sku">The item's code.</param>
/// <param name="Location">The location's code.</param>
/// <param name="Sold">Units sold.</param>
/// <param name="Quantity">Units ordered for it.</param>
/// <param name="Due">When they are due.</param>
/// <param name="At">When the order was placed.</param>
internal sealed record SaleOrder(string Id, string Sku, string Location, double Sold, double Quantity, DateOnly Due, DateTimeOffset At);

/// <summary>The log of changes to what is on order between ticks. It is written only under the store's lock.</summary>
internal static class AmendmentRows
{
    public static async Task<ILookup<int, Amendment>> AmendmentsAsync(this Session session, int firstId, int lastId, int knownFrom) => (await session.QueryAsync(
        "SELECT sku_id, id, period, due_period, change, sale_id FROM amendments WHERE sku_id BETWEEN $1 AND $2 AND known_period >= $3",
        row => (SkuId: row.GetInt32(0), Amendment: new Amendment(row.GetInt32(1), row.GetInt32(2), row.GetInt32(3), row.GetDouble(4), AtSale: !row.IsDBNull(5))),
        firstId,
        lastId,
        knownFrom)).OrderBy(row => row.Amendment.Id).ToLookup(row => row.SkuId, row => row.Amendment);

    public static Task AddAmendmentAsync(this Session session, int skuId, int known, Amendment amendment, DateTimeOffset now, string? saleId = null, double sold = 0) => session.ExecuteAsync(
        "INSERT INTO amendments SELECT COALESCE(MAX(id), 0) + 1, $1, $2, $3, $4, $5, $6, $7, $8 FROM amendments",
        skuId,
        known,
        amendment.Period,
        amendment.Due,
        amendment.Change,
        saleId,
        sold,
        now.ToUnixTimeMilliseconds());

    public static Task<List<SaleOrder>> SaleOrdersAsync(this Session session, PeriodCalendar calendar, int period) => session.SaleOrdersAsync(calendar, "a.period = $1", period);

    /// <summary>Orders what the sale has taken off the level of the latest tick. The same id again gives the same order, and places none.</summary>
    public static async Task<SaleOrder> ReorderAsync(this Session session, SkuRow sku, string saleId, double sold, DateTimeOffset now)
    {
        await session.LockAsync();
        (PeriodCalendar? calendar, Run? latest) = (await session.CalendarAsync(), (await session.RunsAsync(1)).SingleOrDefault());
        if (calendar is not null && await session.SaleOrdersAsync(calendar, "a.sku_id = $1 AND a.sale_id = $2", sku.Id, saleId) is [var known])
            return known.Sold == sold ? known : throw new InputException("id", FormattableString.Invariant($"this sale is on record with the quantity {known.Sold}."));
        if (latest is { FinishedAt: null })
            throw new RunInProgressException(latest.Date);
        if (calendar is null || latest is null || !sku.Item.Active || (await session.OrdersAsync(latest.Period, sku.Id, sku.Id)).GetValueOrDefault(sku.Id) is not { Policy: Policies.ContinuousReview } order)
            throw new InputException("sku", $"'{sku.Item.Id}' reorders at a sale only while active, and after a tick under the policy {Policies.ContinuousReview}.");

        double since = await session.SingleAsync(
            "SELECT SUM(change - sold) FROM amendments WHERE sku_id = $1 AND known_period = $2 AND sale_id IS NOT NULL", row => row.Nullable<double>(0) ?? 0, sku.Id, latest.Period);
        double quantity = ContinuousReview.Reorder(sku.Item, order, since - sold);
        await session.AddAmendmentAsync(sku.Id, latest.Period, new(0, latest.Period, calendar.PeriodOf(order.Due), quantity, AtSale: true), now, saleId, sold);
        return new(saleId, order.Sku, order.Location, sold, quantity, order.Due, now);
    }

    private static Task<List<SaleOrder>> SaleOrdersAsync(this Session session, PeriodCalendar calendar, string condition, params object[] values) => session.QueryAsync(
        $"SELECT sale_id, sku, location, sold, change, due_period, made_at FROM amendments a JOIN skus s ON s.id = a.sku_id WHERE sale_id IS NOT NULL AND {condition} ORDER BY a.id",
        row => new SaleOrder(row.GetString(0), row.GetString(1), row.GetString(2), row.GetDouble(3), row.GetDouble(4), calendar.Start(row.GetInt32(5)), DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(6))),
        values);
}
