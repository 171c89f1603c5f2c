using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>What the store shows of how suppliers deliver.</summary>
internal static class LeadTimeRows
{
    private const int OrdersJudgedInFull = 100;

    /// <summary>The latest orders of each supplier that have come, and those that are still awaited.</summary>
    /// <param name="session">The connection.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="booked">Receipts have been matched to orders up to the start of this period.</param>
    public static async Task<ILookup<SupplyLine, LeadTimeSeen>> LeadTimesSeenAsync(
        this Session session,
        PeriodCalendar calendar,
        Period booked
    )
    {
        const string Arrived = """
            SELECT supplier, lead_time, ordered_period, periods, alike FROM (
              SELECT supplier, lead_time, ordered_period, periods, COUNT(*) AS alike,
                DENSE_RANK() OVER (PARTITION BY supplier, lead_time ORDER BY ordered_period DESC) AS age
              FROM arrivals JOIN accounts ON id = account
              GROUP BY supplier, lead_time, ordered_period, periods
            ) numbered WHERE age <= $1
            """;

        // An order that a later one has overtaken is likelier lost, or received without a word, than late.
        const string Awaited = """
            SELECT supplier, lead_time, period, due_day
            FROM (SELECT account, MAX(ordered_period) AS latest FROM arrivals GROUP BY account) newest
            JOIN purchase_orders ON purchase_orders.account = newest.account AND period > latest
            JOIN accounts ON id = newest.account
            WHERE period < $1 AND state = 'Approved' AND lines > 0 AND lines_received = 0
            """;
        Session patient = session with { IsPatient = true };
        var arrived = await patient.QueryAsync(
            Arrived,
            row =>
                (
                    Line: new SupplyLine(row.GetString(0), row.GetInt32(1)),
                    Seen: new LeadTimeSeen(row.GetPeriod(2), row.GetInt32(3), IsOpen: false, (int)row.GetInt64(4))
                ),
            LeadTimeLearner.MostDates
        );
        var awaited = await patient.QueryAsync(
            Awaited,
            row =>
                (
                    Line: new SupplyLine(row.GetString(0), row.GetInt32(1)),
                    Seen: new LeadTimeSeen(
                        row.GetPeriod(2),
                        row.GetInt32(1) + (booked - calendar.PeriodOf(row.GetDay(3))),
                        IsOpen: true
                    )
                ),
            booked
        );
        return arrived.Concat(awaited).ToLookup(order => order.Line, order => order.Seen);
    }

    /// <summary>By supplier, the share of lines that came in full, in its latest orders of which any has come.</summary>
    public static async Task<Dictionary<string, double>> SharesInFullAsync(this Session session)
    {
        const string Sql = """
            SELECT supplier, SUM(lines_in_full), SUM(lines) FROM (
              SELECT supplier, lines, lines_in_full,
                ROW_NUMBER() OVER (PARTITION BY supplier ORDER BY period DESC, account) AS age
              FROM purchase_orders JOIN accounts ON id = account
              WHERE lines_received > 0 AND lines > 0
            ) numbered WHERE age <= $1
            GROUP BY supplier
            """;
        var shares = await session.QueryAsync(
            Sql,
            row => (row.GetString(0), (double)row.GetInt64(1) / row.GetInt64(2)),
            OrdersJudgedInFull
        );
        return shares.ToDictionary();
    }

    /// <summary>The lead times that were stated for each supplier's goods in a period's tick.</summary>
    public static Task<List<SupplyLine>> SupplyLinesAsync(this Session session, Period period)
    {
        const string Sql = """
            SELECT DISTINCT supplier, lead_time
            FROM (SELECT DISTINCT account, lead_time FROM orders WHERE period = $1) stated JOIN accounts ON id = account
            """;
        return session.QueryAsync(Sql, row => new SupplyLine(row.GetString(0), row.GetInt32(1)), period);
    }
}
