using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The fleet in one period: sums over its orders, in units.</summary>
internal sealed record Totals(
    DateOnly Date,
    int Orders,
    int SkusOrdering,
    double Ordered,
    double OnHand,
    double InTransit,
    double Forecast,
    double MeanStockoutChance
);

/// <summary>What one run has ordered, in units.</summary>
internal sealed record RunTotals(Period Period, double Ordered);

internal sealed record AlertCount(Alert Alert, int Count, double AtStake);

/// <summary>What in one account's orders of a period is out of the ordinary.</summary>
/// <param name="Account">Its number.</param>
/// <param name="Looks">The lines that need a look, ordered or held back.</param>
/// <param name="Unpriced">Those that have no unit cost.</param>
/// <param name="HeldLines">The lines that are held back.</param>
/// <param name="HeldValue">What those would cost.</param>
/// <param name="OutOfReach">Those of them for which no order can meet the terms.</param>
internal sealed record AccountMarks(
    int Account,
    int Looks = 0,
    int Unpriced = 0,
    int HeldLines = 0,
    double HeldValue = 0,
    int OutOfReach = 0
);

/// <summary>One kind of doubt: how many SKUs or locations it is about, and the first of them with its note.</summary>
internal sealed record DoubtCount(int Count, SkuId Subject, string Note);

/// <summary>Answers about whole runs from the query tables.</summary>
internal static class RunQueries
{
    private const int DecimalsOfTotals = 5;

    public static Task<Totals> TotalsAsync(this Session session, Run run)
    {
        const string Sql = """
            SELECT COUNT(*), COUNT(CASE WHEN quantity > 0 THEN 1 END),
              SUM(quantity), SUM(on_hand), SUM(in_transit), SUM(forecast), AVG(stockout_chance)
            FROM orders WHERE period = $1
            """;
        return session.SingleAsync(Sql, row => ReadTotals(row, run.Date), run.Period);
    }

    /// <summary>Those of the latest runs, oldest first.</summary>
    public static async Task<RunTotals[]> RunTotalsAsync(this Session session, int count)
    {
        const string Sql = "SELECT period, ordered FROM run_totals ORDER BY period DESC LIMIT $1";
        List<RunTotals> newestFirst = await session.QueryAsync(
            Sql,
            row => new RunTotals(row.GetPeriod(0), row.GetDouble(1)),
            count
        );
        return [.. newestFirst.OrderBy(totals => totals.Period)];
    }

    /// <summary>A period's kinds of alert, the one with most at stake first.</summary>
    public static Task<List<AlertCount>> AlertCountsAsync(this Session session, Period period, SkuFilter filter)
    {
        Conditions where = filter.ToConditions();
        where.Equal("o.period", period);
        where.Add("o.at_stake IS NOT NULL");
        string sql = $"""
            SELECT alert, COUNT(*), SUM(at_stake) FROM orders o JOIN skus s ON s.id = o.sku_id {where}
            GROUP BY alert ORDER BY SUM(at_stake) DESC
            """;
        return session.QueryAsync(sql, ReadAlertCount, where.Values);
    }

    /// <summary>How many of a period's orders are of new SKUs for which no stock was given.</summary>
    public static async Task<int> CountUncountedAsync(this Session session, Period period)
    {
        const string Sql = "SELECT COUNT(*) FROM orders WHERE period = $1 AND look = $2";
        List<int> count = await session.QueryAsync(Sql, row => row.GetInt32(0), period, OrderRows.NoCountMark);
        return count[0];
    }

    public static Task<List<AccountMarks>> AccountMarksAsync(this Session session, Period period, int? account)
    {
        var where = new Conditions();
        where.Equal("period", period);
        where.Equal("account", account);
        where.Add("account IS NOT NULL AND (quantity > 0 OR held IS NOT NULL)");
        string sql = $"""
            SELECT account, COUNT(look),
                COUNT(CASE WHEN quantity > 0 AND value = 0 THEN 1 END), COUNT(held), COALESCE(SUM(held), 0),
                COUNT(CASE WHEN look = {OrderRows.OutOfReachMark} THEN 1 END)
            FROM orders {where} GROUP BY account
            """;
        return session.QueryAsync(
            sql,
            row => new AccountMarks(
                row.GetInt32(0),
                row.GetInt32(1),
                row.GetInt32(2),
                row.GetInt32(3),
                row.GetDouble(4),
                row.GetInt32(5)
            ),
            where.Values
        );
    }

    /// <summary>The doubts that a period's orders mention.</summary>
    public static Task<List<DoubtCount>> DoubtCountsAsync(this Session session, Period period)
    {
        const string Sql = """
            SELECT alike, sku, location, note FROM (
                SELECT kind, sku, location, note, COUNT(*) OVER (PARTITION BY kind) AS alike,
                    ROW_NUMBER() OVER (PARTITION BY kind ORDER BY sku, location) AS place
                FROM doubts WHERE period <= $1
            ) numbered WHERE place = 1 ORDER BY kind
            """;
        return session.QueryAsync(
            Sql,
            row => new DoubtCount(row.GetInt32(0), new(row.GetString(1), row.GetString(2)), row.GetString(3)),
            period
        );
    }

    private static AlertCount ReadAlertCount(DbDataReader row) =>
        new(Alert: StoredNames.Alerts.Member(row.GetString(0)), Count: row.GetInt32(1), AtStake: row.GetDouble(2));

    private static Totals ReadTotals(DbDataReader row, DateOnly date)
    {
        // A sum or mean over no orders is NULL.
        double Rounded(int column) => Math.Round(row.Nullable<double>(column) ?? 0, DecimalsOfTotals);

        return new Totals(
            date,
            Orders: row.GetInt32(0),
            SkusOrdering: row.GetInt32(1),
            Ordered: Rounded(2),
            OnHand: Rounded(3),
            InTransit: Rounded(4),
            Forecast: Rounded(5),
            MeanStockoutChance: Rounded(6)
        );
    }
}
