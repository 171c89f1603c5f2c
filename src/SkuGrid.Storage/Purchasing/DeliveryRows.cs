using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>A day's receipts of one SKU that were for one order.</summary>
/// <param name="SkuId">The SKU.</param>
/// <param name="Day">When they came.</param>
/// <param name="Ordered">The period of the order.</param>
/// <param name="Source">How that is known: one of the constants of <see cref="DeliveryRows"/>.</param>
/// <param name="Quantity">Units.</param>
internal readonly record struct DeliveryRow(int SkuId, DateOnly Day, Period Ordered, string Source, double Quantity);

/// <summary>Which orders the receipts were for, and what follows for purchase orders and lead times.</summary>
internal static class DeliveryRows
{
    public const string ByNumber = "number";
    public const string ByDate = "date";
    public const string Guessed = "guess";

    /// <summary>Those that named their order, for a range of SKU ids, from a day on.</summary>
    public static Task<List<DeliveryRow>> NamedDeliveriesAsync(
        this Session session,
        int firstId,
        int lastId,
        DateOnly from
    )
    {
        const string Sql = $"""
            SELECT sku_id, day, ordered_period, source, quantity FROM deliveries
            WHERE sku_id BETWEEN $1 AND $2 AND day >= $3 AND source <> '{Guessed}'
            """;
        return session.QueryAsync(
            Sql,
            row => new DeliveryRow(
                row.GetInt32(0),
                row.GetDay(1),
                row.GetPeriod(2),
                row.GetString(3),
                row.GetDouble(4)
            ),
            firstId,
            lastId,
            from.DayNumber
        );
    }

    /// <summary>
    /// What a tick is to settle by name, by SKU id and day. A date names an order only if SkuGrid placed one then, since
    /// the buyer may have sent it on another day.
    /// </summary>
    public static async Task<ILookup<(int SkuId, DateOnly Day), NamedShare>> NamedSharesAsync(
        this Session session,
        int firstId,
        int lastId,
        DateOnly from,
        PeriodCalendar calendar
    )
    {
        const string Sql = $"""
            SELECT d.sku_id, day, ordered_period, due_day, d.quantity
            FROM deliveries d LEFT JOIN orders ON period = ordered_period AND orders.sku_id = d.sku_id
            WHERE d.sku_id BETWEEN $1 AND $2 AND day >= $3
              AND (source = '{ByNumber}' OR (source = '{ByDate}' AND orders.quantity > 0))
            ORDER BY ordered_period, source
            """;
        var rows = await session.QueryAsync(
            Sql,
            row =>
                (
                    Key: (row.GetInt32(0), row.GetDay(1)),
                    Share: new NamedShare(
                        row.GetPeriod(2),
                        Due: row.IsDBNull(3) ? default : calendar.PeriodOf(row.GetDay(3)),
                        row.GetDouble(4)
                    )
                ),
            firstId,
            lastId,
            from.DayNumber
        );
        return rows.ToLookup(row => row.Key, row => row.Share);
    }

    /// <summary>Deletes what was known of some days of some SKUs, or only what was guessed of them.</summary>
    public static async Task DeleteDeliveriesAsync(
        this Session session,
        IReadOnlyCollection<(int SkuId, DateOnly Day)> days,
        bool onlyGuessed
    )
    {
        string which = $"FROM deliveries WHERE sku_id = $1 AND day = $2 AND (source = '{Guessed}' OR NOT $3)";
        object?[][] keys = [.. days.Select(day => new object?[] { day.SkuId, day.Day.DayNumber, onlyGuessed })];
        await session.ExecuteManyAsync(
            $"INSERT INTO new_deliveries SELECT DISTINCT ordered_period {which} ON CONFLICT (ordered_period) DO NOTHING",
            keys
        );
        await session.ExecuteManyAsync($"DELETE {which}", keys);
    }

    /// <param name="session">The transaction.</param>
    /// <param name="rows">None of them is in the store yet.</param>
    /// <param name="skuOf">Gives a SKU's account and stated lead time by its id.</param>
    public static async Task AddDeliveriesAsync(
        this Session session,
        DeliveryRow[] rows,
        Func<int, (int Account, int LeadTime)> skuOf
    )
    {
        ColumnValues Column<T>(string name, Converter<DeliveryRow, T> valueOf) =>
            new(name, Array.ConvertAll(rows, valueOf));
        await session.InsertAsync(
            "deliveries",
            Column("sku_id", row => row.SkuId),
            Column("day", row => row.Day.DayNumber),
            Column("ordered_period", row => row.Ordered.Number),
            Column("source", row => row.Source),
            Column("quantity", row => row.Quantity),
            Column("account", row => skuOf(row.SkuId).Account),
            Column("lead_time", row => skuOf(row.SkuId).LeadTime)
        );
        await session.ExecuteManyAsync(
            "INSERT INTO new_deliveries (ordered_period) VALUES ($1) ON CONFLICT (ordered_period) DO NOTHING",
            rows.Select(row => row.Ordered).Distinct().Order().Select(period => new object?[] { period })
        );
    }

    /// <summary>Brings purchase orders and lead times up to date with the new deliveries. It needs the store's lock.</summary>
    public static async Task SumUpDeliveriesAsync(this Session session)
    {
        List<Period> periods = await session.QueryAsync("SELECT ordered_period FROM new_deliveries", row =>
            row.GetPeriod(0)
        );
        if (periods.Count == 0 || await session.CalendarAsync() is not { } calendar)
            return;

        Session patient = session with { IsPatient = true };
        foreach (Period period in periods)
        {
            await patient.CountReceivedLinesAsync(period);
            await patient.SumUpArrivalsAsync(period, calendar);
        }

        await session.ExecuteAsync("DELETE FROM new_deliveries");
    }

    /// <summary>Counts, for each of a period's purchase orders, the lines of which anything and all has come.</summary>
    public static async Task CountReceivedLinesAsync(this Session session, Period period)
    {
        const string Sql = """
            SELECT account, COUNT(*), COUNT(CASE WHEN received > quantity - 0.000001 THEN 1 END)
            FROM (SELECT sku_id, SUM(quantity) AS received FROM deliveries WHERE ordered_period = $1 GROUP BY sku_id) sums
            JOIN orders ON period = $1 AND orders.sku_id = sums.sku_id
            WHERE quantity > 0 AND received > 0 AND account IS NOT NULL
            GROUP BY account
            """;
        const string Set = "UPDATE purchase_orders SET lines_received = $2, lines_in_full = $3 WHERE period = $1";
        List<object?[]> counts = await session.QueryAsync(
            Sql,
            row => new object?[] { period, row.GetInt32(1), row.GetInt32(2), row.GetInt32(0) },
            period
        );
        await session.ExecuteAsync($"{Set} AND lines_received > 0", period, 0, 0);
        await session.ExecuteManyAsync($"{Set} AND account = $4", counts);
    }

    // An order arrived on the day on which most of its lines did, which a stray receipt or a remainder does not move.
    private static async Task SumUpArrivalsAsync(this Session session, Period period, PeriodCalendar calendar)
    {
        const string Sql = """
            SELECT COALESCE(orders.account, d.account), COALESCE(orders.lead_time, d.lead_time), due_day, day, COUNT(*)
            FROM deliveries d
            LEFT JOIN orders ON period = ordered_period AND orders.sku_id = d.sku_id AND orders.quantity > 0
            WHERE ordered_period = $1 AND d.quantity > 0
            GROUP BY 1, 2, 3, 4
            """;
        var days = await session.QueryAsync(
            Sql,
            row =>
                (
                    Key: (Account: row.GetInt32(0), LeadTime: row.GetInt32(1)),
                    Due: row.IsDBNull(2) ? period + row.GetInt32(1) : calendar.PeriodOf(row.GetDay(2)),
                    Day: row.GetDay(3),
                    Lines: row.GetInt32(4)
                ),
            period
        );
        var arrivals = days.OrderByDescending(day => day.Lines)
            .ThenBy(day => day.Day)
            .ThenBy(day => day.Due)
            .DistinctBy(day => day.Key);

        await session.ExecuteAsync("DELETE FROM arrivals WHERE ordered_period = $1", period);
        await session.ExecuteManyAsync(
            "INSERT INTO arrivals (ordered_period, account, lead_time, periods) VALUES ($1, $2, $3, $4)",
            arrivals.Select(each =>
                new object?[]
                {
                    period,
                    each.Key.Account,
                    each.Key.LeadTime,
                    Math.Max(0, each.Key.LeadTime + (calendar.PeriodOf(each.Day) - each.Due)),
                }
            )
        );
    }
}
