using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;

namespace SkuGrid.Tables;

/// <summary>Kouki et al.</summary>
internal static class CompoundPoissonTables
{
    public static IEnumerable<Figure> Partial(Row row)
    {
        (int level, Performance run) = SystemOf(row, Rejection.Partial).Best(CancellationToken.None);
        yield return new Figure(Case(row), "s_a", row["s_a"], level, Rule.Equal);
        yield return new Figure(Case(row), "cost", row["z_s_a"], run.Cost, Rule.WithinPercent(1.2));
    }

    public static IEnumerable<Figure> Complete(Row row)
    {
        int level = SystemOf(row, Rejection.Complete).Best(CancellationToken.None).Level;
        yield return new Figure(Case(row), "s_star", row["s_star"], level, Rule.Equal);
    }

    private static string Case(Row row) =>
        $"{row.Text("size_distribution")} {row["size_parameter"]}, rate {row["arrival_rate"]}";

    private static CompoundPoissonSystem SystemOf(Row row, Rejection rejection)
    {
        var goal = Goal.LostSaleCost(row["lost_sale_cost"]);
        return new(row["arrival_rate"], SizeOf(row), row["lead_time"], row["holding_cost"], goal, rejection);
    }

    // The shifted Poisson's parameter is its mean less 1.
    private static OrderSize SizeOf(Row row) =>
        row.Text("size_distribution") == "logarithmic"
            ? OrderSize.Logarithmic(row["size_parameter"])
            : OrderSize.Of(SizeKind.ShiftedPoisson, row["size_parameter"] + 1);
}
