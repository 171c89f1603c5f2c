using System.Data.Common;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// Goods received. A row is a change to a day's total, so that a correction reaches a grain that has booked the
/// original.
/// </summary>
internal static class ReceiptRows
{
    private const string AddingToAnyRowThere =
        "ON CONFLICT (sku_id, known_period, day) DO UPDATE SET quantity = receipts.quantity + excluded.quantity";

    /// <param name="session">The transaction.</param>
    /// <param name="bySkuId">The receipts.</param>
    /// <param name="renamed">The days whose receipts name other orders than before, which are booked again.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="latestPlanned">The latest period planned, if any is.</param>
    /// <returns>Whether any day changed.</returns>
    public static async Task<bool> SetReceiptsAsync(
        this Session session,
        Dictionary<int, List<Delivery>> bySkuId,
        HashSet<(int SkuId, DateOnly Day)> renamed,
        PeriodCalendar calendar,
        Period? latestPlanned
    )
    {
        if (bySkuId.Count == 0)
            return false;

        DateOnly earliest = bySkuId.Values.Min(deliveries => deliveries.Min(delivery => delivery.Due));
        Dictionary<SkuDay, double> totals = await session.DayTotalsAsync(
            bySkuId.Keys.Min(),
            bySkuId.Keys.Max(),
            earliest
        );

        List<object?[]> rows = [];
        foreach ((int skuId, List<Delivery> given) in bySkuId)
        {
            double? TotalOnRecord(DateOnly day) =>
                totals.TryGetValue(new SkuDay(skuId, day), out double total) ? total : null;

            foreach (
                Receipt change in ReceiptRules.Changes(
                    given,
                    TotalOnRecord,
                    day => renamed.Contains((skuId, day)),
                    calendar,
                    latestPlanned
                )
            )
            {
                rows.Add([skuId, change.Day.DayNumber, change.Known, change.Quantity]);
            }
        }

        const string Sql = $"""
            INSERT INTO receipts (sku_id, day, known_period, quantity) VALUES ($1, $2, $3, $4)
            {AddingToAnyRowThere}
            """;
        await session.ExecuteManyAsync(Sql, rows);
        return rows.Count > 0;
    }

    /// <summary>Lets a replan book the receipts for earlier days that came after the attempt before.</summary>
    public static async Task BackdateReceiptsAsync(this Session session, Period period, DateOnly date)
    {
        const string CopyToPeriodBefore = $"""
            INSERT INTO receipts (sku_id, day, known_period, quantity)
            SELECT sku_id, day, known_period - 1, quantity FROM receipts WHERE known_period = $1 AND day < $2
            {AddingToAnyRowThere}
            """;
        await session.ExecuteAsync(CopyToPeriodBefore, period, date.DayNumber);
        await session.ExecuteAsync("DELETE FROM receipts WHERE known_period = $1 AND day < $2", period, date.DayNumber);
    }

    /// <summary>By SKU id, those known in a period or later.</summary>
    public static async Task<ILookup<int, Receipt>> ReceiptsAsync(
        this Session session,
        int firstId,
        int lastId,
        Period knownFrom,
        PeriodCalendar calendar
    )
    {
        const string Sql = """
            SELECT sku_id, day, known_period, quantity FROM receipts
            WHERE sku_id BETWEEN $1 AND $2 AND known_period >= $3
            ORDER BY sku_id, known_period, day
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Receipt: ReadReceipt(row, calendar)),
            firstId,
            lastId,
            knownFrom
        );
        if (rows.Count == 0)
            return rows.ToLookup(row => row.SkuId, row => row.Receipt);

        var shares = await session.NamedSharesAsync(firstId, lastId, rows.Min(row => row.Receipt.Day), calendar);
        Receipt WithShares(int skuId, Receipt receipt) =>
            shares.Contains((skuId, receipt.Day))
                ? receipt with
                {
                    Named = [.. shares[(skuId, receipt.Day)]],
                }
                : receipt;
        return rows.ToLookup(row => row.SkuId, row => WithShares(row.SkuId, row.Receipt));
    }

    private static async Task<Dictionary<SkuDay, double>> DayTotalsAsync(
        this Session session,
        int firstId,
        int lastId,
        DateOnly from
    )
    {
        const string Sql = """
            SELECT sku_id, day, SUM(quantity) FROM receipts
            WHERE sku_id BETWEEN $1 AND $2 AND day >= $3
            GROUP BY sku_id, day
            """;
        var rows = await session.QueryAsync(
            Sql,
            row => (Key: new SkuDay(row.GetInt32(0), row.GetDay(1)), Total: row.GetDouble(2)),
            firstId,
            lastId,
            from.DayNumber
        );
        return rows.ToDictionary();
    }

    private static Receipt ReadReceipt(DbDataReader row, PeriodCalendar calendar)
    {
        DateOnly day = row.GetDay(1);
        return new Receipt(day, calendar.PeriodOf(day), Known: row.GetPeriod(2), Quantity: row.GetDouble(3));
    }

    private readonly record struct SkuDay(int SkuId, DateOnly Day);
}
