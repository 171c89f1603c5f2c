using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Planners' own quantities. One for an order already placed changes its record, and amends the SKU's pipeline.</summary>
internal static class OverrideRows
{
    public static async Task<Dictionary<int, Override>> OverridesAsync(this Session session, int period, int firstId, int lastId) => (await session.QueryAsync(
        "SELECT sku_id, quantity, set_at FROM overrides WHERE period = $1 AND sku_id BETWEEN $2 AND $3",
        row => (row.GetInt32(0), new Override(row.GetDouble(1), DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(2)))),
        period,
        firstId,
        lastId)).ToDictionary();

    /// <summary>Refuses what no order could be.</summary>
    public static void Check(Input input, Func<SkuId, Item> items, PeriodCalendar calendar)
    {
        Problem[] problems =
        [
            .. from sku in input.Overrides
               from rows in sku.Value.GroupBy(row => calendar.PeriodOf(row.Date))
               let cause = rows.Count() > 1 ? $"'{sku.Key}' already has an override for this period, on line {rows.First().Place.Line}."
                   : rows.Last().Quantity % 1 > 0 && !items(sku.Key).Divisible ? "the quantity must be a whole number, since the item is not divisible." : null
               where cause is not null
               select new Problem(rows.Last().Place with { Column = "quantity" }, cause),
        ];
        if (problems.Length > 0)
            throw new InputException([.. problems.Take(InputException.MaxProblems)]);
    }

    /// <returns>Whether anything changed, and the SKUs whose placed orders did.</returns>
    public static async Task<(bool Changed, List<SkuRow> Amended)> SetOverridesAsync(
        this Session session, Input input, Dictionary<SkuId, SkuRow> skus, PeriodCalendar calendar, int? latestPlanned, DateTimeOffset now)
    {
        Check(input, id => skus[id].Item, calendar);
        (bool changed, List<SkuRow> amended, List<DatedOverride> unplaced, List<DatedOverride> late) = (false, [], [], []);
        foreach (var rows in input.Overrides.SelectMany(sku => sku.Value.Select(row => (Sku: skus[sku.Key], Row: row))).GroupBy(each => calendar.PeriodOf(each.Row.Date)))
        {
            (int period, int firstId, int lastId, int before) = (rows.Key, rows.Min(each => each.Sku.Id), rows.Max(each => each.Sku.Id), amended.Count);
            (Dictionary<int, Override> stored, Dictionary<int, Order> orders) = (await session.OverridesAsync(period, firstId, lastId), await session.OrdersAsync(period, firstId, lastId));
            foreach ((SkuRow sku, DatedOverride row) in rows.Where(each => each.Row.Quantity != stored.GetValueOrDefault(each.Sku.Id)?.Quantity))
            {
                Order? order = orders.GetValueOrDefault(sku.Id);
                unplaced.AddRange(order is null && period <= latestPlanned && row.Quantity is not null ? [row] : []);

                Override? own = row.Quantity is { } quantity ? new(quantity, now) : null;
                await session.SaveAsync(period, sku.Id, own);
                changed = true;
                if (order?.With(own) is not { } revised || revised.Quantity == order.Quantity)
                    continue;
                await session.ExecuteAsync("UPDATE orders SET quantity = $1, detail = $2 WHERE period = $3 AND sku_id = $4", revised.Quantity, StoredJson.Write(revised), period, sku.Id);
                await session.AddAmendmentAsync(sku.Id, latestPlanned ?? period, new(0, period, calendar.PeriodOf(order.Due), revised.Quantity - order.Quantity, AtSale: false), now);
                amended.Add(sku);
                late.AddRange(calendar.PeriodOf(order.Due) < latestPlanned ? [row] : []);
            }

            if (amended.Count > before)
                await session.SumUpAsync(period);
        }

        if (unplaced.Count > 0)
            input.Warnings.Add($"{unplaced[0].Place}: {unplaced.Count} override(s), such as this one, have no order on record. They count only if their period is planned anew. An order from open_orders.csv is changed by sending that again.");
        if (late.Count > 0)
            input.Warnings.Add($"{late[0].Place}: {late.Count} order(s), such as this one, were already due. Only what is still open of them changes; stock that was booked is mended by a count.");
        return (changed, amended);
    }

    private static Task<int> SaveAsync(this Session session, int period, int skuId, Override? own) => own is null
        ? session.ExecuteAsync("DELETE FROM overrides WHERE period = $1 AND sku_id = $2", period, skuId)
        : session.ExecuteAsync(
            "INSERT INTO overrides (period, sku_id, quantity, set_at) VALUES ($1, $2, $3, $4) ON CONFLICT (period, sku_id) DO UPDATE SET quantity = $3, set_at = $4",
            period,
            skuId,
            own.Quantity,
            own.At.ToUnixTimeMilliseconds());
}
