using System.Diagnostics;
using SkuGrid.Inventory;

namespace SkuGrid.Tables;

/// <summary>Bijvank and Vis, Tables 4 and 5: (R,s,S) under a fill rate and an order cost.</summary>
internal static class MinMaxTable
{
    private const int LeadTime = 2;

    private static readonly string[] TargetColumns = ["75", "80", "85", "90", "95", "99"];

    // With the mean percentage by which the paper finds each above the best (R,s,S).
    private static readonly (string Policy, double PublishedGap)[] Approximations =
    [
        ("s5", 1.2),
        ("tijms-groenevelt", 1.3),
    ];

    private static readonly Rule NotBelow = new("not below", Below: 0.005, Above: Rule.Unlimited);

    public static IEnumerable<Figure> Figures(Row row) => TargetColumns.SelectMany(target => Cell(row, target));

    /// <summary>A cell of Table 4 is an average over several mean demands.</summary>
    private static IEnumerable<Figure> Cell(Row row, string target)
    {
        string name = $"{row.Text("distribution")}, vtm {row["vtm"]}, K {row["order_cost"]}, {target}%";
        SolvedCase[] cases = [.. row.Numbers("means").Select(mean => Solve(row, target, mean, $"{name}, mean {mean}"))];

        double meanGap = cases.Average(solved => solved.PercentAboveOptimal);
        double tolerance = row.Text("distribution") == "normal" ? 0.5 : 0.03;
        yield return new Figure(name, "above optimal", row[target], meanGap, Rule.Within(tolerance));

        foreach (Figure approximation in cases.SelectMany(solved => solved.Approximations))
            yield return approximation;

        foreach (SolvedCase solved in cases)
        {
            yield return new Figure(name, "each case above optimal", 0, solved.PercentAboveOptimal, NotBelow);
            yield return new Figure(name, "seconds", 0, solved.Seconds, Rule.Shown);
        }
    }

    private static SolvedCase Solve(Row row, string target, double mean, string name)
    {
        LostSalesSystem withoutOrderCost = FillRateTables.SystemOf(row, mean, LeadTime, Row.Number(target));
        LostSalesSystem system = withoutOrderCost with { OrderCost = row["order_cost"] };

        var clock = Stopwatch.StartNew();
        double bestCost = LostSalesTables.Cost(system, PolicyFamily.MinMax);
        double seconds = clock.Elapsed.TotalSeconds;

        double optimalCost = LostSalesTables.Cost(system, PolicyFamily.Optimal);
        Figure[] approximations = [.. CompareApproximations(system, bestCost, name)];
        return new SolvedCase(Figure.PercentAbove(bestCost, optimalCost), seconds, approximations);
    }

    /// <summary>Each one's cost where it meets the target, and its fill rate where it does not.</summary>
    private static IEnumerable<Figure> CompareApproximations(LostSalesSystem system, double bestCost, string name)
    {
        foreach ((string policy, double publishedGap) in Approximations)
        {
            Performance run = Solver.EvaluateExactly(system, FillRateTables.Tune(system, policy));
            double gap = Figure.PercentAbove(run.Cost, bestCost);
            yield return system.IsMetBy(run)
                ? new Figure(name, $"{policy} above best", publishedGap, gap, Rule.Shown)
                : new Figure(name, $"{policy} below target", 100 * system.Goal.Value, 100 * run.FillRate, Rule.Shown);
        }
    }

    /// <summary>The best (R,s,S) for one mean demand, and how long it took to find and evaluate.</summary>
    private sealed record SolvedCase(double PercentAboveOptimal, double Seconds, Figure[] Approximations);
}
