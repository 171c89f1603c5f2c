using SkuGrid.Inventory;

namespace SkuGrid.Tables;

/// <summary>Van Jaarsveld and Arts; de Kok and Meijer.</summary>
internal static class LostSalesTables
{
    public static double Cost(LostSalesSystem system, PolicyFamily family) => Solver.Evaluate(system, Solver.Tune(system, family)).Cost;

    public static IEnumerable<Figure> Optimal(Row row) => [new(Case(row), "optimal", row["optimal_recomputed"], Cost(Discrete(row), PolicyFamily.Optimal), Rule.Within(0.001))];

    public static IEnumerable<Figure> TestBed(Row row)
    {
        // The printed constant orders follow no one convention, and most are not whole.
        Figure constant = Of(row, PolicyFamily.ConstantOrder, Rule.Shown);
        return
        [
            .. ((PolicyFamily[])[PolicyFamily.Fp3, PolicyFamily.Pil, PolicyFamily.Myopic, PolicyFamily.BaseStock, PolicyFamily.CappedBaseStock]).Select(family => Of(row, family, Rule.OrCheaper(1))),
            constant,
            constant with { Name = "whole constant order", Published = row["whole_constant_order"], Rule = Rule.Within(0.005) },
        ];
    }

    // These costs are simulated, and the paper's two columns for one distribution differ by up to 1.7%.
    public static IEnumerable<Figure> LongLeadTimes(Row row) =>
        from family in (PolicyFamily[])[PolicyFamily.Fp3, PolicyFamily.Pil, PolicyFamily.BaseStock, PolicyFamily.CappedBaseStock, PolicyFamily.ConstantOrder]
        select Of(row, family, Rule.OrCheaper(2));

    public static IEnumerable<Figure> ConstantOrder(Row row)
    {
        var system = new LostSalesSystem(Demand.ShiftedExponential(row["mean_demand"], row["cv"] * row["mean_demand"]), 1, 1, Goal.LostSaleCost(row["penalty"]));
        var policy = (ConstantOrderPolicy)Solver.Tune(system, PolicyFamily.ConstantOrder);
        string name = $"cv {row["cv"]}, p {row["penalty"]}";
        return [new(name, "quantity", row["q_opt"], policy.Quantity, Rule.Within(0.005)), new(name, "cost", row["c_opt"], Solver.Evaluate(system, policy).Cost, Rule.Within(0.005))];
    }

    public static IEnumerable<Figure> ContinuousDemand(Row row)
    {
        (double mean, double sd, string kind) = (row["mean_demand"], row["cv"] * row["mean_demand"], row.Text("distribution"));
        Demand demand = kind switch { "hyperexponential" => Demand.Hyperexponential(mean, sd), "shifted_exponential" => Demand.ShiftedExponential(mean, sd), _ => Demand.MixedErlang(mean, sd) };
        var system = new LostSalesSystem(demand, (int)row["lead_time"], 1, Goal.LostSaleCost(row["penalty"]));
        var fp3 = (Fp3Policy)Solver.Tune(system, PolicyFamily.Fp3);
        string name = $"{Case(row)}, cv {row["cv"]}";
        string? known = kind == "hyperexponential" && row["penalty"] == 99 && row["cv"] >= 1.75 ? "a few huge demands decide the paper's simulation" : null;
        return
        [
            new(name, "fp3 target", row["fp3_target"], fp3.Target, Rule.Shown),
            new(name, "fp3", row["fp3_cost"], Solver.Evaluate(system, fp3).Cost, Rule.WithinPercent(2), known),
            new(name, "pil", row["pil_cost"], Cost(system, PolicyFamily.Pil), Rule.WithinPercent(2), known),
        ];
    }

    private static string Case(Row row) => $"{row.Text("distribution")}, p {row["penalty"]}, L {row["lead_time"]}";

    private static LostSalesSystem Discrete(Row row) =>
        new(row.Text("distribution") == "poisson" ? Demand.Poisson(5) : Demand.Geometric(5), (int)row["lead_time"], 1, Goal.LostSaleCost(row["penalty"]));

    private static Figure Of(Row row, PolicyFamily family, Rule rule) => new(Case(row), family.Name, row[family.Name.Replace('-', '_')], Cost(Discrete(row), family), rule);
}
