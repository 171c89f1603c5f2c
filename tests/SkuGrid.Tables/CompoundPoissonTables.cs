using SkuGrid.Inventory;

namespace SkuGrid.Tables;

/// <summary>Kouki et al.</summary>
internal static class CompoundPoissonTables
{
    public static IEnumerable<Figure> Partial(Row row) => Best(row, Rejection.Partial) is var (level, run)
        ? [new(Case(row), "s_a", row["s_a"], level, Rule.Equal), new(Case(row), "cost", row["z_s_a"], run.Cost, Rule.WithinPercent(1.2))]
        : [];

    public static IEnumerable<Figure> Complete(Row row) => [new(Case(row), "s_star", row["s_star"], Best(row, Rejection.Complete).Level, Rule.Equal)];

    private static string Case(Row row) => $"{row.Text("size_distribution")} {row["size_parameter"]}, rate {row["arrival_rate"]}";

    // The shifted Poisson's parameter is its mean less 1.
    private static (int Level, Performance Run) Best(Row row, Rejection rejection) => new CompoundPoissonSystem(
        row["arrival_rate"],
        row.Text("size_distribution") == "logarithmic" ? OrderSize.Logarithmic(row["size_parameter"]) : OrderSize.Of(SizeKind.ShiftedPoisson, row["size_parameter"] + 1),
        row["lead_time"],
        row["holding_cost"],
        Goal.LostSaleCost(row["lost_sale_cost"]),
        rejection).Best(CancellationToken.None);
}
