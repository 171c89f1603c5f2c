using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Fresh;

namespace SkuGrid.Tables;

/// <summary>The policy for goods with a shelf life, evaluated exactly.</summary>
internal static class FreshTables
{
    private static readonly Rule NearOptimal = new("at most 2% above", Below: 0.01, Above: 2, Relative: true);
    private static readonly Rule Shown = Rule.Shown with { Relative = true };

    public static IEnumerable<Figure> TestBed(Row row)
    {
        const double Mean = 4;
        double share = row["fifo_share"];
        double variance = Mean * row["cvr"] * row["cvr"];
        var demand = new Streams(
            AdanFit.Of(share * Mean, share * variance),
            AdanFit.Of((1 - share) * Mean, (1 - share) * variance)
        );
        var system = new FreshSystem(
            demand,
            (int)row["lead_time"],
            (int)row["life"],
            new(Holding: 0, LostSale: 100, Waste: 100)
        );
        var solver = new FreshSolver(system, CancellationToken.None);
        double CostOf(FreshRule rule) => solver.EvaluateExactly(rule).Performance.Cost;

        string name = $"life {system.Life}, lead time {system.LeadTime}, cvr {row["cvr"]}, share {share}";
        string kind = share switch
        {
            1 => "FIFO",
            0 => "LIFO",
            _ => "mixed",
        };
        (double whenEmpty, double level, double breakpoint) = solver.BestLowEw();
        double optimum = FreshOptimum.Of(system, CancellationToken.None).Cost;
        double ours = CostOf(FreshRules.LookAhead(system));

        yield return new Figure(name, "optimal", row["optimal"], optimum, Rule.WithinPercent(0.01));
        yield return new Figure(
            name,
            "base-stock",
            row["base_stock"],
            CostOf(FreshRules.BaseStock(system, solver.BestBaseStock())),
            Rule.WithinPercent(1)
        );
        yield return new Figure(
            name,
            "bsp-low-ew",
            row["low_ew"],
            CostOf(FreshRules.LowEw(system, whenEmpty, level, breakpoint)),
            Shown
        );
        yield return new Figure(name, "fresh against optimal", row["optimal"], ours, NearOptimal);
        yield return new Figure(name, $"the same, {kind} only", row["optimal"], ours, Shown);
        yield return new Figure(name, "fresh against network", row["network"], ours, Shown);
    }

    /// <summary>Every unit bought is sold or thrown away, so its price goes into those two costs and a constant.</summary>
    public static IEnumerable<Figure> DeMoor(Row row)
    {
        const double Price = 3;
        const int LargestDemand = 60;
        Demand gamma = Demand.Gamma(mean: 4, sd: 2);
        double ChanceOf(int units) => gamma.Beyond(units - 0.5).Probability - gamma.Beyond(units + 0.5).Probability;
        Demand rounded = Demand.Table([.. Enumerable.Range(0, LargestDemand).Select(ChanceOf)]);

        Streams demand = row["fifo_share"] == 1 ? new(rounded, Demand.None) : new(Demand.None, rounded);
        var costs = new FreshCosts(Holding: 1, LostSale: 5 - Price, Waste: row["waste_cost"] + Price);
        var system = new FreshSystem(demand, (int)row["lead_time"], (int)row["life"], costs);
        double purchases = Price * rounded.Mean;
        double optimum = FreshOptimum.Of(system, CancellationToken.None).Cost;
        double ours = new FreshChain(system, FreshRules.LookAhead(system))
            .Evaluate(CancellationToken.None)
            .Performance.Cost;

        string name =
            $"life {system.Life}, lead time {system.LeadTime}, share {row["fifo_share"]}, waste {row["waste_cost"]}";
        yield return new Figure(name, "optimal", row["optimal"], optimum + purchases, Rule.WithinPercent(0.01));
        yield return new Figure(name, "fresh against optimal", row["optimal"], ours + purchases, NearOptimal);
        yield return new Figure(name, "the same, without purchases", row["optimal"] - purchases, ours, Shown);
    }

    /// <summary>Random small items with slow sales, packs and order costs, which no published case has.</summary>
    public static IEnumerable<TableCase> WithRules()
    {
        const int Cases = 200;
        const int MostPeriods = 6;
        var random = new Random(2026);
        T OneOf<T>(params T[] values) => values[random.Next(values.Length)];
        FreshSystem Draw()
        {
            double mean = OneOf(0.2, 0.5, 1, 2, 4);
            Streams demand = Streams.Of(new(mean, mean * OneOf(1, 1, 2, 4)), OneOf(0, 0.5, 1), whole: true);
            var costs = new FreshCosts(OneOf(0, 0.02, 0.2), OneOf(1, 2, 5, 15), OneOf(1, 1, 3), OneOf(0, 0, 0, 2, 6));
            int leadTime = OneOf(0, 1, 2);
            int life = random.Next(1, MostPeriods - leadTime - (mean > 1 ? 1 : 0));
            return new(demand, leadTime, life, costs) { Rules = new() { PackSize = OneOf(0, 0, 0, 3, 6) } };
        }

        FreshSystem[] systems = [.. Enumerable.Range(0, Cases).Select(_ => Draw())];
        return systems.Select((system, number) => (TableCase)(() => AgainstOptimum(system, $"case {number}")));
    }

    private static IEnumerable<Figure> AgainstOptimum(FreshSystem system, string name)
    {
        var sane = new Rule("at most 20% above", Below: 0.01, Above: 20, Relative: true);
        double ours = new FreshChain(system, FreshRules.LookAhead(system))
            .Evaluate(CancellationToken.None)
            .Performance.Cost;
        yield return new Figure(
            name,
            "fresh against optimal",
            FreshOptimum.Of(system, CancellationToken.None).Cost,
            ours,
            sane
        );
    }
}
