using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Goods received. A row is a change to a day's total, so that a correction reaches a grain that has booked the original.</summary>
internal static class ReceiptRows
{
    /// <returns>Whether any total changed.</returns>
    public static async Task<bool> SetReceiptsAsync(this Session session, Dictionary<int, List<Delivery>> bySkuId, PeriodCalendar calendar, int? latestPlanned)
    {
        if (bySkuId.Count == 0)
            return false;
        Dictionary<(int, int), double> stored = (await session.QueryAsync(
            "SELECT sku_id, day, SUM(quantity) FROM receipts WHERE sku_id BETWEEN $1 AND $2 AND day >= $3 GROUP BY sku_id, day",
            row => ((row.GetInt32(0), row.GetInt32(1)), row.GetDouble(2)),
            bySkuId.Keys.Min(),
            bySkuId.Keys.Max(),
            bySkuId.Values.Min(rows => rows.Min(row => row.Due.DayNumber)))).ToDictionary();
        object?[][] changes =
        [
            .. from sku in bySkuId
               from day in sku.Value.GroupBy(row => row.Due)
               let key = (sku.Key, day.Key.DayNumber)
               let change = Math.Round(day.Sum(row => row.Quantity) - stored.GetValueOrDefault(key), 6)
               where change != 0 || !stored.ContainsKey(key)
               select new object?[] { sku.Key, day.Key.DayNumber, Math.Max(calendar.PeriodOf(day.Key), latestPlanned ?? 0), change },
        ];
        await session.ExecuteManyAsync(
            """
            INSERT INTO receipts (sku_id, day, known_period, quantity) VALUES ($1, $2, $3, $4)
            ON CONFLICT (sku_id, known_period, day) DO UPDATE SET quantity = receipts.quantity + excluded.quantity
            """,
            changes);
        return changes.Length > 0;
    }

    /// <summary>Lets a replan book the receipts for earlier days that came after the attempt before.</summary>
    public static async Task BackdateReceiptsAsync(this Session session, int period, DateOnly date)
    {
        await session.ExecuteAsync(
            """
            INSERT INTO receipts (sku_id, day, known_period, quantity) SELECT sku_id, day, known_period - 1, quantity FROM receipts WHERE known_period = $1 AND day < $2
            ON CONFLICT (sku_id, known_period, day) DO UPDATE SET quantity = receipts.quantity + excluded.quantity
            """,
            period,
            date.DayNumber);
        await session.ExecuteAsync("DELETE FROM receipts WHERE known_period = $1 AND day < $2", period, date.DayNumber);
    }

    public static async Task<ILookup<int, Receipt>> ReceiptsAsync(this Session session, int firstId, int lastId, int knownFrom, PeriodCalendar calendar) => (await session.QueryAsync(
        "SELECT sku_id, day, known_period, quantity FROM receipts WHERE sku_id BETWEEN $1 AND $2 AND known_period >= $3 ORDER BY sku_id, known_period, day",
        row => (Id: row.GetInt32(0), Receipt: new Receipt(row.GetInt32(1), calendar.PeriodOf(DateOnly.FromDayNumber(row.GetInt32(1))), row.GetInt32(2), row.GetDouble(3))),
        firstId,
        lastId,
        knownFrom)).ToLookup(row => row.Id, row => row.Receipt);
}
