using System.Data.Common;
using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

internal enum Breakdown
{
    Group,
    Supplier,
    Location,
    Class,
}

/// <summary>The stock at the start of a planned period, and the trade of the period before it.</summary>
internal sealed record PeriodSums(Period Period, StockSums Stock, TradeSums Trade);

/// <summary>The latest stock of one group, supplier, location or class, and its trade in some periods.</summary>
internal sealed record PartSums(string Name, StockSums Stock, TradeSums Trade);

/// <summary>Reads the sums of <see cref="StockSumRows"/>. Of a filter, only what they are kept by counts.</summary>
internal static class StockQueries
{
    private static readonly string TradeTerms = StockSumRows.Sums(
        StockSumRows.TradeColumns.Select(column => column.Name)
    );

    /// <summary>The planned periods from one on, oldest first.</summary>
    public static Task<List<PeriodSums>> SumsByPeriodAsync(this Session session, SkuFilter filter, Period from)
    {
        Conditions where = Within(filter, from, by: null);
        string stockTerms = StockSumRows.Sums(StockSumRows.StockColumns.Select(column => column.Name));
        string sql =
            $"SELECT period, {stockTerms}, {TradeTerms} FROM stock_sums s {where} GROUP BY period ORDER BY period";
        return session.QueryAsync(
            sql,
            row => new PeriodSums(row.GetPeriod(0), StockIn(row), TradeIn(row)),
            where.Values
        );
    }

    /// <summary>The stock of the period <paramref name="latest"/>, and the trade of the plans from <paramref name="from"/> on.</summary>
    public static Task<List<PartSums>> SumsByPartAsync(
        this Session session,
        SkuFilter filter,
        Breakdown by,
        Period from,
        Period latest
    )
    {
        string part = by switch
        {
            Breakdown.Group => "group_path",
            Breakdown.Supplier => "supplier",
            Breakdown.Location => "location",
            _ => "class",
        };
        Conditions where = Within(filter, from, by);
        string isLatest = $"period = {where.Parameter(latest)}";
        string stockTerms = StockSumRows.Sums(
            StockSumRows.StockColumns.Select(column => $"CASE WHEN {isLatest} THEN {column.Name} END")
        );
        string sql = $"SELECT {part}, {stockTerms}, {TradeTerms} FROM stock_sums s {where} GROUP BY {part}";
        return session.QueryAsync(sql, row => new PartSums(row.GetString(0), StockIn(row), TradeIn(row)), where.Values);
    }

    private static Conditions Within(SkuFilter filter, Period from, Breakdown? by)
    {
        // Naming the periods lets the key lead to the rows of each.
        var where = new Conditions();
        where.Add($"period IN (SELECT period FROM runs WHERE period >= {where.Parameter(from)})");
        where.Equal("rolled_up", (int)FewestRowsFor(filter, by));
        filter.AddPlaceTo(where);
        return where;
    }

    private static RolledUp FewestRowsFor(SkuFilter filter, Breakdown? by)
    {
        RolledUp needed = RolledUp.Nothing;
        if (filter.Location is not null || by == Breakdown.Location)
            needed |= RolledUp.Locations;

        if (filter.Supplier is not null || by == Breakdown.Supplier)
            needed |= RolledUp.Suppliers;

        if (!string.IsNullOrEmpty(filter.Group) || by == Breakdown.Group)
            needed |= RolledUp.Groups;

        return StockSumRows.Rollups.FirstOrDefault(rollup => (rollup & needed) == 0, RolledUp.Nothing);
    }

    private static StockSums StockIn(DbDataReader row) =>
        new(
            Skus: row.GetDouble(1),
            Unpriced: row.GetDouble(2),
            OnHand: row.GetDouble(3),
            StockValue: row.GetDouble(4),
            Demand: row.GetDouble(5),
            DemandValue: row.GetDouble(6),
            Dead: row.GetDouble(7),
            DeadValue: row.GetDouble(8)
        );

    private static TradeSums TradeIn(DbDataReader row) =>
        new(
            Sold: row.GetDouble(9),
            Lost: row.GetDouble(10),
            LostMargin: row.GetDouble(11),
            Wasted: row.GetDouble(12),
            WasteValue: row.GetDouble(13),
            Judged: row.GetDouble(14),
            Error: row.GetDouble(15),
            Excess: row.GetDouble(16),
            FillDemand: row.GetDouble(17),
            FillAsked: row.GetDouble(18),
            FillServed: row.GetDouble(19),
            StockedPeriods: row.GetDouble(20),
            StockedAsked: row.GetDouble(21),
            StockedServed: row.GetDouble(22)
        );
}
