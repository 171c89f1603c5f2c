using SkuGrid.Inventory;
using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Families;

namespace SkuGrid.Tables;

/// <summary>FP3 where lead times are random: as <c>solve</c> tunes it, and with the target that a tick would borrow.</summary>
internal static class LeadTimeTables
{
    private static readonly Rule Shown = Rule.Shown with { Relative = true };
    private static readonly Rule Cheaper = new("cheaper", Below: Rule.Unlimited, Above: 0, Relative: true);

    public static IEnumerable<Figure> Exact(Row row)
    {
        DelayedSystem system = SystemOf(row["poisson_mean"], row["penalty"], row.Numbers("probabilities"));
        var tuner = new DelayedTuner(system, CancellationToken.None);
        string name = $"p {row["penalty"]}, {row.Text("probabilities")}";

        double baseStock = tuner.Evaluate(new BaseStockPolicy(row["base_stock_level"])).Cost;
        yield return new Figure(name, "base-stock", row["base_stock"], baseStock, Rule.WithinPercent(0.15));
        yield return new Figure(name, "fp3 against optimal", row["optimal"], Tuned(tuner), Rule.WithinPercent(0.3));
        yield return new Figure(name, "tick's against optimal", row["optimal"], Borrowed(system, tuner), Shown);
    }

    public static IEnumerable<Figure> Simulated(Row row)
    {
        DelayedSystem system = SystemOf(mean: 5, row["penalty"], row.Numbers("probabilities_0_to_10"));
        var tuner = new DelayedTuner(system, CancellationToken.None);
        string name = $"p {row["penalty"]}, {row.Text("probabilities_0_to_10").Replace("0.", ".")}";
        double[] levelAndCap = [.. row.Text("published_capped_level_cap").Split('/').Select(Row.Number)];
        double bestKnown = new[]
        {
            row["published_base_stock"],
            row["published_capped"],
            row["published_network"],
        }.Min();

        double ours = Tuned(tuner);
        double capped = tuner.Evaluate(new CappedBaseStockPolicy(levelAndCap[0], levelAndCap[1])).Cost;
        yield return new Figure(name, "capped base-stock", row["published_capped"], capped, Rule.WithinPercent(1));
        yield return new Figure(name, "fp3 against that", capped, ours, Cheaper);
        yield return new Figure(name, "fp3 against its published", row["published_capped"], ours, Shown);
        yield return new Figure(name, "fp3 against best known", bestKnown, ours, Rule.OrCheaper(0.5));
        yield return new Figure(name, "fp3 against network", row["published_network"], ours, Shown);
        yield return new Figure(name, "tick's against best known", bestKnown, Borrowed(system, tuner), Shown);
    }

    private static DelayedSystem SystemOf(double mean, double penalty, IEnumerable<double> ages) =>
        new(new(Demand.Poisson(mean), leadTime: 0, holdingCost: 1, Goal.LostSaleCost(penalty)), [.. ages]);

    private static double Tuned(DelayedTuner tuner) => tuner.Evaluate(tuner.Tune((TunedFamily)PolicyFamily.Fp3)).Cost;

    private static double Borrowed(DelayedSystem system, DelayedTuner tuner) =>
        tuner.Evaluate(Solver.Tune(system.Item, PolicyFamily.Fp3)).Cost;
}
