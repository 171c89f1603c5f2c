using SkuGrid.Inventory;

namespace SkuGrid.Tables;

/// <summary>Van Jaarsveld and Arts; de Kok and Meijer.</summary>
internal static class LostSalesTables
{
    private const double HoldingCost = 1;
    private const double DiscreteMean = 5;

    private static readonly PolicyFamily[] TestBedFamilies =
    [
        PolicyFamily.Fp3,
        PolicyFamily.Pil,
        PolicyFamily.Myopic,
        PolicyFamily.BaseStock,
        PolicyFamily.CappedBaseStock,
    ];

    private static readonly PolicyFamily[] LongLeadTimeFamilies =
    [
        PolicyFamily.Fp3,
        PolicyFamily.Pil,
        PolicyFamily.BaseStock,
        PolicyFamily.CappedBaseStock,
        PolicyFamily.ConstantOrder,
    ];

    /// <summary>The cost of the family's best member.</summary>
    public static double Cost(LostSalesSystem system, PolicyFamily family) =>
        Solver.Evaluate(system, Solver.Tune(system, family)).Cost;

    public static IEnumerable<Figure> Optimal(Row row)
    {
        double cost = Cost(DiscreteSystem(row), PolicyFamily.Optimal);
        yield return new Figure(Case(row), "optimal", row["optimal_recomputed"], cost, Rule.Within(0.001));
    }

    public static IEnumerable<Figure> TestBed(Row row)
    {
        foreach (PolicyFamily family in TestBedFamilies)
            yield return DiscreteCost(row, family, Rule.OrCheaper(1));

        // The printed constant orders follow no one convention, and most are not whole.
        Figure printed = DiscreteCost(row, PolicyFamily.ConstantOrder, Rule.Shown);
        yield return printed;
        yield return printed with
        {
            Name = "whole constant order",
            Published = row["whole_constant_order"],
            Rule = Rule.Within(0.005),
        };
    }

    // These costs are simulated, and the paper's two columns for one distribution differ by up to 1.7%.
    public static IEnumerable<Figure> LongLeadTimes(Row row) =>
        LongLeadTimeFamilies.Select(family => DiscreteCost(row, family, Rule.OrCheaper(2)));

    public static IEnumerable<Figure> ConstantOrder(Row row)
    {
        const int LeadTime = 1;

        double mean = row["mean_demand"];
        Demand demand = Demand.ShiftedExponential(mean, row["cv"] * mean);
        var system = new LostSalesSystem(demand, LeadTime, HoldingCost, Goal.LostSaleCost(row["penalty"]));
        var policy = (ConstantOrderPolicy)Solver.Tune(system, PolicyFamily.ConstantOrder);

        string name = $"cv {row["cv"]}, p {row["penalty"]}";
        yield return new Figure(name, "quantity", row["q_opt"], policy.Quantity, Rule.Within(0.005));
        yield return new Figure(name, "cost", row["c_opt"], Solver.Evaluate(system, policy).Cost, Rule.Within(0.005));
    }

    public static IEnumerable<Figure> ContinuousDemand(Row row)
    {
        LostSalesSystem system = ContinuousSystem(row);
        var fp3 = (Fp3Policy)Solver.Tune(system, PolicyFamily.Fp3);
        double fp3Cost = Solver.Evaluate(system, fp3).Cost;
        double pilCost = Cost(system, PolicyFamily.Pil);

        string name = $"{Case(row)}, cv {row["cv"]}";
        bool heavyTailed = row.Text("distribution") == "hyperexponential" && row["penalty"] == 99 && row["cv"] >= 1.75;
        string? known = heavyTailed ? "a few huge demands decide the paper's simulation" : null;
        yield return new Figure(name, "fp3 target", row["fp3_target"], fp3.Target, Rule.Shown);
        yield return new Figure(name, "fp3", row["fp3_cost"], fp3Cost, Rule.WithinPercent(2), known);
        yield return new Figure(name, "pil", row["pil_cost"], pilCost, Rule.WithinPercent(2), known);
    }

    private static string Case(Row row) => $"{row.Text("distribution")}, p {row["penalty"]}, L {row["lead_time"]}";

    private static Figure DiscreteCost(Row row, PolicyFamily family, Rule rule)
    {
        string column = family.Name.Replace('-', '_');
        return new Figure(Case(row), family.Name, row[column], Cost(DiscreteSystem(row), family), rule);
    }

    private static LostSalesSystem DiscreteSystem(Row row)
    {
        bool poisson = row.Text("distribution") == "poisson";
        return SystemOf(row, poisson ? Demand.Poisson(DiscreteMean) : Demand.Geometric(DiscreteMean));
    }

    private static LostSalesSystem ContinuousSystem(Row row)
    {
        double mean = row["mean_demand"];
        double sd = row["cv"] * mean;
        Demand demand = row.Text("distribution") switch
        {
            "hyperexponential" => Demand.Hyperexponential(mean, sd),
            "shifted_exponential" => Demand.ShiftedExponential(mean, sd),
            _ => Demand.MixedErlang(mean, sd),
        };
        return SystemOf(row, demand);
    }

    private static LostSalesSystem SystemOf(Row row, Demand demand) =>
        new(demand, (int)row["lead_time"], HoldingCost, Goal.LostSaleCost(row["penalty"]));
}
