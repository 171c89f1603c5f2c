using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>What a row of the table stock_sums no longer tells apart. The numbers are stored.</summary>
[Flags]
internal enum RolledUp
{
    Nothing = 0,
    Locations = 1,
    Suppliers = 2,
    Groups = 4,
}

/// <summary>Classes a finished run's SKUs and sums its orders, so that no report has to read them one by one.</summary>
internal static class StockSumRows
{
    private const string OnHand = "CASE WHEN on_hand > 0 THEN on_hand END";
    private const string Demand = "(sold + lost)";
    private const string Key = "period, rolled_up, location, supplier, group_path, class";

    /// <summary>In the order of <see cref="StockSums"/>.</summary>
    public static readonly SummedColumn[] StockColumns =
    [
        new("skus", "1"),
        new("unpriced", "CASE WHEN unit_cost IS NULL THEN 1 END"),
        new("on_hand", OnHand),
        new("stock_value", $"unit_cost * {OnHand}"),
        new("demand", "demand"),
        new("demand_value", "unit_cost * demand"),
        new("dead", "dead"),
        new("dead_value", "unit_cost * dead"),
    ];

    /// <summary>In the order of <see cref="TradeSums"/>.</summary>
    public static readonly SummedColumn[] TradeColumns =
    [
        new("sold", "sold"),
        new("lost", "lost"),
        new("lost_margin", "lost_margin"),
        new("wasted", "wasted"),
        new("waste_value", "waste_value"),
        new("judged", $"CASE WHEN expected IS NOT NULL THEN {Demand} END"),
        new("error", $"ABS(expected - {Demand})"),
        new("excess", $"expected - {Demand}"),
        new("fill_demand", $"CASE WHEN fill_rate IS NOT NULL THEN {Demand} END"),
        new("fill_asked", $"fill_rate * {Demand}"),
        new("fill_served", "CASE WHEN fill_rate IS NOT NULL THEN sold END"),
        new("stocked_periods", "CASE WHEN non_stockout IS NOT NULL AND expected IS NOT NULL THEN 1 END"),
        new("stocked_asked", "CASE WHEN expected IS NOT NULL THEN non_stockout END"),
        new("stocked_served", "CASE WHEN non_stockout IS NOT NULL AND expected IS NOT NULL AND lost = 0 THEN 1 END"),
    ];

    /// <summary>What is kept besides the rows that tell all apart, the smallest table first.</summary>
    public static readonly RolledUp[] Rollups =
    [
        RolledUp.Suppliers | RolledUp.Groups,
        RolledUp.Locations,
        RolledUp.Suppliers,
    ];

    private static readonly SummedColumn[] Columns = [.. StockColumns, .. TradeColumns];

    private static readonly string Insert =
        $"INSERT INTO stock_sums ({Key}, {string.Join(", ", Columns.Select(column => column.Name))})";

    public static async Task SumUpStockAsync(this Session session, Period period)
    {
        string ofOrders = $"""
            {Insert}
            SELECT $1, 0, location, supplier, group_path, class, {Sums(Columns.Select(column => column.OfOrder))}
            FROM orders JOIN skus ON id = sku_id WHERE period = $1 GROUP BY location, supplier, group_path, class
            """;

        Session patient = session with { IsPatient = true };
        await patient.ClassAsync(period);
        await patient.ExecuteAsync("DELETE FROM stock_sums WHERE period = $1", period);
        await patient.ExecuteAsync(ofOrders, period);
        foreach (RolledUp rollup in Rollups)
            await patient.RollUpAsync(period, rollup);
    }

    public static string Sums(IEnumerable<string> terms) =>
        string.Join(", ", terms.Select(term => $"COALESCE(SUM({term}), 0)"));

    private static Task<int> RollUpAsync(this Session session, Period period, RolledUp rollup)
    {
        string ColumnOrBlank(RolledUp part, string column) => rollup.HasFlag(part) ? "''" : column;

        string location = ColumnOrBlank(RolledUp.Locations, "location");
        string supplier = ColumnOrBlank(RolledUp.Suppliers, "supplier");
        string group = ColumnOrBlank(RolledUp.Groups, "group_path");
        string sql = $"""
            {Insert}
            SELECT $1, $2, {location}, {supplier}, {group}, class, {Sums(Columns.Select(column => column.Name))}
            FROM stock_sums WHERE period = $1 AND rolled_up = 0 GROUP BY 3, 4, 5, 6
            """;
        return session.ExecuteAsync(sql, period, (int)rollup);
    }

    private static async Task ClassAsync(this Session session, Period period)
    {
        // Where no SKU has a price or a cost, units stand in for money.
        string measure = "turnover";
        List<double> turnovers = await session.PositiveAsync(measure, period);
        if (turnovers.Count == 0)
        {
            measure = "demand";
            turnovers = await session.PositiveAsync(measure, period);
        }

        string sql = $"""
            UPDATE skus SET class = ranked.class FROM (
                SELECT sku_id, CASE WHEN {measure} >= $2 THEN 'A' WHEN {measure} >= $3 THEN 'B' ELSE 'C' END AS class
                FROM orders WHERE period = $1
            ) ranked WHERE id = sku_id AND skus.class <> ranked.class
            """;
        var classes = AbcClasses.Of(turnovers);
        await session.ExecuteAsync(sql, period, classes.LeastOfA, classes.LeastOfB);
    }

    private static Task<List<double>> PositiveAsync(this Session session, string column, Period period) =>
        session.QueryAsync(
            $"SELECT {column} FROM orders WHERE period = $1 AND {column} > 0",
            row => row.GetDouble(0),
            period
        );

    /// <param name="Name">Its name in the table stock_sums.</param>
    /// <param name="OfOrder">What one row of the table orders adds to it.</param>
    internal sealed record SummedColumn(string Name, string OfOrder);
}
