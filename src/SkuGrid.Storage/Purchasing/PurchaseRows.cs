using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Formats;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Which purchase orders to read. Null takes any.</summary>
internal sealed record PurchaseFilter(
    Period? Period = null,
    int? Account = null,
    string? Supplier = null,
    string? Location = null,
    Period? LapsedIn = null,
    bool OnlyOpen = false,
    DateOnly? DueBy = null
);

/// <summary>Reads purchase orders, and sums them from their lines.</summary>
internal static class PurchaseRows
{
    /// <summary>Sums a period's orders by their accounts. A purchase order that is cancelled stays as it stood.</summary>
    public static async Task SumUpPurchasesAsync(this Session session, Period period)
    {
        const string Sums = """
            SELECT supplier, location, account, lines, value, size, lead_time, due_day
            FROM (
              SELECT account, COUNT(*) AS lines, SUM(value) AS value, SUM(size) AS size,
                MAX(lead_time) AS lead_time, MAX(due_day) AS due_day
              FROM orders WHERE period = $1 AND quantity > 0
              GROUP BY account
            ) sums JOIN accounts ON id = account
            """;
        const string Save = """
            INSERT INTO purchase_orders (period, state, account, lines, value, size, lead_time, due_day)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
            ON CONFLICT (period, account) DO UPDATE SET lines = $4, value = $5, size = $6, lead_time = $7, due_day = $8
            WHERE purchase_orders.state <> 'Cancelled'
            """;

        SupplierBook suppliers = await session.SuppliersAsync();
        object?[] ValuesOf(DbDataReader row)
        {
            bool needsApproval = suppliers.For(row.GetAccount(0))?.Approve is true;
            string state = StoredNames.PurchaseStates.Name(
                needsApproval ? PurchaseState.Draft : PurchaseState.Approved
            );
            return
            [
                period,
                state,
                row.GetInt32(2),
                row.GetInt32(3),
                row.GetDouble(4),
                row.GetDouble(5),
                row.GetInt32(6),
                row.GetInt32(7),
            ];
        }

        List<object?[]> sums = await (session with { IsPatient = true }).QueryAsync(Sums, ValuesOf, period);
        await session.ExecuteAsync(
            "UPDATE purchase_orders SET lines = 0 WHERE period = $1 AND state <> 'Cancelled'",
            period
        );
        await session.ExecuteManyAsync(Save, sums);
        await session.CountReceivedLinesAsync(period);
    }

    /// <summary>Newest first, and then by number. Their lines are left out.</summary>
    public static async Task<List<PurchaseOrder>> PurchaseOrdersAsync(this Session session, PurchaseFilter filter)
    {
        if (await session.CalendarAsync() is not { } calendar || await session.LatestRunAsync() is not { } latest)
            return [];

        const string KeepsReceipts = "account IN (SELECT account FROM arrivals)";
        var where = new Conditions();
        where.Add("lines > 0");
        where.Equal("period", filter.Period);
        where.Equal("account", filter.Account);
        where.Equal("supplier", filter.Supplier);
        where.Equal("location", filter.Location);
        where.Equal("lapsed_period", filter.LapsedIn);
        if (filter.DueBy is { } lastDay)
            where.Add($"due_day <= {where.Parameter(lastDay.DayNumber)}");

        if (filter.OnlyOpen)
        {
            // This only spares reading most of those that have ended. Their standing has the last word.
            where.Add("state IN ('Draft', 'Approved') AND lines_in_full < lines");
            where.Add($"({KeepsReceipts} OR due_day >= {where.Parameter(latest.Date.DayNumber)})");
        }

        string sql = $"""
            SELECT supplier, location, period, account, state, due_day, lead_time, lines, lines_received, lines_in_full,
                CASE WHEN {KeepsReceipts} THEN receipts_since END, value, size, decided_by, decided_at
            FROM purchase_orders JOIN accounts ON id = account
            {where} ORDER BY period DESC, account
            """;
        SupplierBook suppliers = await session.SuppliersAsync();
        List<PurchaseOrder> orders = await session.QueryAsync(
            sql,
            row => ReadOrder(row, calendar, latest.Period, suppliers),
            where.Values
        );
        return filter.OnlyOpen ? orders.FindAll(order => order.IsOpen()) : orders;
    }

    /// <returns>Null if there is none of that number.</returns>
    public static async Task<PurchaseOrder?> PurchaseOrderAsync(this Session session, PurchaseNumber number)
    {
        if (await session.PeriodOfAsync(number) is not { } period)
            return null;
        List<PurchaseOrder> found = await session.WithLinesAsync(new PurchaseFilter(period, number.Account));
        return found.SingleOrDefault();
    }

    /// <summary>Those of one period, which the filter must name.</summary>
    public static async Task<List<PurchaseOrder>> WithLinesAsync(this Session session, PurchaseFilter filter)
    {
        const string Sql = """
            SELECT detail, COALESCE(received, 0) FROM orders
            LEFT JOIN (
              SELECT sku_id, SUM(quantity) AS received FROM deliveries WHERE ordered_period = $1 GROUP BY sku_id
            ) sums ON sums.sku_id = orders.sku_id
            WHERE period = $1 AND account BETWEEN $2 AND $3 AND size > 0
            """;
        List<(Order Order, double Received)> lines = await session.QueryAsync(
            Sql,
            row => (row.GetOrder(0), row.GetDouble(1)),
            filter.Period,
            filter.Account ?? 0,
            filter.Account ?? int.MaxValue
        );
        ILookup<Account, PurchaseLine> linesByAccount = lines
            .OrderBy(line => line.Order.Id())
            .ToLookup(
                line => new Account(line.Order.Supplier ?? "", line.Order.Location),
                line => PurchaseLine.Of(line.Order, line.Received)
            );
        List<PurchaseOrder> orders = await session.PurchaseOrdersAsync(filter);
        ShopFormat shop = await session.ShopFormatAsync();
        return orders.ConvertAll(order => order.In(shop) with { Lines = [.. linesByAccount[order.Account()]] });
    }

    /// <returns>Null unless the number's date begins a period.</returns>
    public static async Task<Period?> PeriodOfAsync(this Session session, PurchaseNumber number)
    {
        if (await session.CalendarAsync() is not { } calendar || number.Date.Year == 1)
            return null;
        Period period = calendar.PeriodOf(number.Date);
        return calendar.Start(period) == number.Date ? period : null;
    }

    /// <summary>The accounts whose purchase order of a period was cancelled, or closed by a buyer.</summary>
    public static Task<List<int>> EndedAccountsAsync(this Session session, Period period)
    {
        const string Sql = "SELECT account FROM purchase_orders WHERE period = $1 AND state IN ('Cancelled', 'Closed')";
        return session.QueryAsync(Sql, row => row.GetInt32(0), period);
    }

    private static PurchaseOrder ReadOrder(
        DbDataReader row,
        PeriodCalendar calendar,
        Period latestPlanned,
        SupplierBook suppliers
    )
    {
        Account account = row.GetAccount(0);
        DateOnly date = calendar.Start(row.GetPeriod(2));
        var standing = new PurchaseStanding(
            Decided: StoredNames.PurchaseStates.Member(row.GetString(4)),
            Due: calendar.PeriodOf(row.GetDay(5)),
            LeadTime: row.GetInt32(6),
            Lines: row.GetInt32(7),
            LinesReceived: row.GetInt32(8),
            LinesInFull: row.GetInt32(9),
            ReceiptsSince: row.GetPeriodOrNull(10)
        );

        // A draft that was cancelled before a replan still has the name of who did that.
        bool isUndecided = row.IsDBNull(13) || standing.Decided == PurchaseState.Draft;
        var order = new PurchaseOrder
        {
            Number = new PurchaseNumber(date, row.GetInt32(3)).ToString(),
            Date = date,
            Supplier = account.Supplier,
            Location = account.Location,
            State = standing.StateAt(latestPlanned, calendar),
            Due = row.GetDay(5),
            LineCount = standing.Lines,
            Value = row.GetDouble(11),
            DecidedBy = isUndecided ? null : row.GetString(13),
            DecidedAt = isUndecided ? null : row.GetTime(14),
        };
        return order.Under(suppliers.TermsOf(account), size: row.GetDouble(12));
    }
}
