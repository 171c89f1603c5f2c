using SkuGrid.Inventory;

namespace SkuGrid.Tables;

/// <summary>Bijvank and Vis, Tables 1 to 3.</summary>
internal static class FillRateTables
{
    private const double HoldingCost = 1;

    private static readonly (string Column, string Policy)[] Levels =
    [
        ("s_ls", "base-stock"),
        ("s_bo", "s-backorder"),
        ("s_cr", "s-continuous"),
        ("s_zl", "s-zero-lead"),
        ("s1", "s1"),
        ("s2a", "s2a"),
        ("s2b", "s2b"),
        ("s2c", "s2c"),
        ("s3", "s3"),
    ];

    private static readonly PolicyFamily[] StockSavers = [PolicyFamily.Optimal, PolicyFamily.Fp3, PolicyFamily.Pil];

    public static IEnumerable<Figure> BaseStock(Row row)
    {
        LostSalesSystem system = SystemOf(row);
        string name = Case(row);
        foreach ((string column, string policy) in Levels)
            yield return new Figure(name, column, row[column], Level(system, policy), Rule.Equal);

        double nearest = Level(system, "s4-nearest");
        string? known = nearest == row["s4"] - 1 ? "the paper does not say how it rounds" : null;
        yield return new Figure(name, "s4", row["s4"], nearest, Rule.Equal, known);

        Performance roundedUp = Solver.EvaluateExactly(system, new BaseStockPolicy(Level(system, "s4")));
        yield return FillRate(row, "fill rate of s4 rounded up", roundedUp);

        Performance printedBest = Solver.EvaluateExactly(system, new BaseStockPolicy(row["s_ls"]));
        double tolerance = IsNormalTable(row) ? 0.085 : 0.005;
        yield return new Figure(name, "cost of s_ls", row["c_s_ls"], printedBest.Cost, Rule.Within(tolerance));
    }

    public static IEnumerable<Figure> Optimum(Row row)
    {
        double cost = LostSalesTables.Cost(SystemOf(row), PolicyFamily.Optimal);
        yield return new Figure(Case(row), "c_star", row["c_star"], cost, Rule.Within(OptimumTolerance(row)));
    }

    /// <summary>
    /// Not in the paper. Each policy's stock is set against that of the best (R,S) as published, and all must meet the
    /// target.
    /// </summary>
    public static IEnumerable<Figure> StockSaved(Row row)
    {
        LostSalesSystem system = SystemOf(row);
        Rule shownInPercent = Rule.Shown with { Relative = true };

        // With a holding cost of 1 and no other cost, a policy's cost is its average stock.
        double baseStock = LostSalesTables.Cost(system, PolicyFamily.BaseStock);
        foreach (PolicyFamily family in StockSavers)
        {
            Performance run = Solver.Evaluate(system, Solver.Tune(system, family));
            yield return new Figure(Case(row), $"{family} against (R,S)", baseStock, run.AverageStock, shownInPercent);
            yield return FillRate(row, $"fill rate of {family}", run);
        }
    }

    public static Policy Tune(LostSalesSystem system, string policy) =>
        Solver.Tune(system, PolicyFamily.Named(policy) ?? throw new ArgumentException(policy));

    /// <summary>The system with the row's distribution and its variance over the mean, the paper's vtm.</summary>
    public static LostSalesSystem SystemOf(Row row, double mean, int leadTime, double targetPercent)
    {
        double sd = Math.Sqrt(mean * row["vtm"]);
        Demand demand =
            row.Text("distribution") == "normal" ? Demand.Normal(mean, sd) : Demand.NegativeBinomial(mean, sd);
        return new LostSalesSystem(demand, leadTime, HoldingCost, Goal.FillRate(targetPercent / 100));
    }

    private static LostSalesSystem SystemOf(Row row) =>
        SystemOf(row, row["mean"], (int)row["lead_time"], row["target_percent"]);

    private static string Case(Row row) =>
        $"{row.Text("distribution")}, mean {row["mean"]}, vtm {row["vtm"]}, "
        + $"L {row["lead_time"]}, {row["target_percent"]}%";

    private static bool IsNormalTable(Row row) => row["table"] == 3;

    // The paper does not say how it makes the normal whole, and at 99% its own search stops short.
    private static double OptimumTolerance(Row row)
    {
        if (IsNormalTable(row))
            return 0.185;
        return row["target_percent"] == 99 ? 0.045 : 0.005;
    }

    private static double Level(LostSalesSystem system, string policy) => ((BaseStockPolicy)Tune(system, policy)).Level;

    private static Figure FillRate(Row row, string name, Performance run) =>
        new(Case(row), name, row["target_percent"], 100 * run.FillRate, Rule.MeetsTarget);
}
