using System.Diagnostics;
using System.Globalization;
using SkuGrid.Inventory;

namespace SkuGrid.Tables;

/// <summary>Bijvank and Vis.</summary>
internal static class FillRateTables
{
    private static readonly (string Column, string Policy)[] Levels =
        [("s_ls", "base-stock"), ("s_bo", "s-backorder"), ("s_cr", "s-continuous"), ("s_zl", "s-zero-lead"), ("s1", "s1"), ("s2a", "s2a"), ("s2b", "s2b"), ("s2c", "s2c"), ("s3", "s3")];

    public static IEnumerable<Figure> BaseStock(Row row)
    {
        LostSalesSystem system = System(row);
        double Level(string policy) => ((BaseStockPolicy)Solver.Tune(system, Family(policy))).Level;
        double nearest = Level("s4-nearest"), fillRate = Solver.EvaluateExactly(system, new BaseStockPolicy(Level("s4"))).FillRate;
        return
        [
            .. Levels.Select(each => new Figure(Case(row), each.Column, row[each.Column], Level(each.Policy), Rule.Equal)),
            new(Case(row), "s4", row["s4"], nearest, Rule.Equal, nearest == row["s4"] - 1 ? "the paper does not say how it rounds" : null),
            new(Case(row), "fill rate of s4 rounded up", row["target_percent"], 100 * fillRate, new("at or above the target", 0, double.PositiveInfinity)),
            new(Case(row), "cost of s_ls", row["c_s_ls"], Solver.EvaluateExactly(system, new BaseStockPolicy(row["s_ls"])).Cost, Rule.Within(row["table"] == 3 ? 0.085 : 0.005)),
        ];
    }

    // The paper does not say how it makes the normal whole, and at 99% its own search stops short.
    public static IEnumerable<Figure> Optimum(Row row) =>
        [new(Case(row), "c_star", row["c_star"], LostSalesTables.Cost(System(row), PolicyFamily.Optimal), Rule.Within(row["table"] == 3 ? 0.185 : row["target_percent"] == 99 ? 0.045 : 0.005))];

    /// <summary>Not in the paper. Each policy's stock is set against that of the best (R,S) as published, and all must meet the target.</summary>
    public static IEnumerable<Figure> StockSaved(Row row)
    {
        LostSalesSystem system = System(row);
        var shown = Rule.Shown with { Relative = true };
        double baseStock = LostSalesTables.Cost(system, PolicyFamily.BaseStock);
        foreach (PolicyFamily family in (PolicyFamily[])[PolicyFamily.Optimal, PolicyFamily.Fp3, PolicyFamily.Pil])
        {
            Performance run = Solver.Evaluate(system, Solver.Tune(system, family));
            yield return new(Case(row), $"{family} against (R,S)", baseStock, run.AverageStock, shown);
            yield return new(Case(row), $"fill rate of {family}", row["target_percent"], 100 * run.FillRate, new("at or above the target", 0, double.PositiveInfinity));
        }
    }

    public static IEnumerable<Figure> MinMax(Row row)
    {
        foreach (string percent in (string[])["75", "80", "85", "90", "95", "99"])
        {
            List<(double Gap, double Seconds)> cases = [];
            List<Figure> approximations = [];
            string name = $"{row.Text("distribution")}, vtm {row["vtm"]}, K {row["order_cost"]}, {percent}%";
            foreach (double mean in row.Text("means").Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)))
            {
                LostSalesSystem system = System(row, mean, 2, double.Parse(percent, CultureInfo.InvariantCulture)) with { OrderCost = row["order_cost"] };
                var clock = Stopwatch.StartNew();
                double best = LostSalesTables.Cost(system, PolicyFamily.MinMax), seconds = clock.Elapsed.TotalSeconds;
                cases.Add((100 * (best / LostSalesTables.Cost(system, PolicyFamily.Optimal) - 1), seconds));
                foreach ((string policy, double published) in ((string, double)[])[("s5", 1.2), ("tijms-groenevelt", 1.3)])
                {
                    Performance run = Solver.EvaluateExactly(system, Solver.Tune(system, Family(policy)));
                    approximations.Add(system.IsMetBy(run)
                        ? new($"{name}, mean {mean}", $"{policy} above best", published, 100 * (run.Cost / best - 1), Rule.Shown)
                        : new($"{name}, mean {mean}", $"{policy} below target", 100 * system.Goal.Value, 100 * run.FillRate, Rule.Shown));
                }
            }

            yield return new(name, "above optimal", row[percent], cases.Average(each => each.Gap), Rule.Within(row.Text("distribution") == "normal" ? 0.5 : 0.03));
            foreach (Figure figure in approximations.Concat(cases.SelectMany(each => (Figure[])[new(name, "each case above optimal", 0, each.Gap, new("not below", 0.005, double.PositiveInfinity)), new(name, "seconds", 0, each.Seconds, Rule.Shown)])))
                yield return figure;
        }
    }

    private static PolicyFamily Family(string name) => PolicyFamily.Named(name) ?? throw new ArgumentException(name);

    private static string Case(Row row) => $"{row.Text("distribution")}, mean {row["mean"]}, vtm {row["vtm"]}, L {row["lead_time"]}, {row["target_percent"]}%";

    private static LostSalesSystem System(Row row) => System(row, row["mean"], (int)row["lead_time"], row["target_percent"]);

    private static LostSalesSystem System(Row row, double mean, int leadTime, double percent) => new(
        row.Text("distribution") == "normal" ? Demand.Normal(mean, Math.Sqrt(mean * row["vtm"])) : Demand.NegativeBinomial(mean, Math.Sqrt(mean * row["vtm"])), leadTime, 1, Goal.FillRate(percent / 100));
}
