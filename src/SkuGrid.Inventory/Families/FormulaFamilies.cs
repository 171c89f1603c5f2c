using SkuGrid.Inventory.FillRates;

namespace SkuGrid.Inventory.Families;

/// <summary>The formulas that are offered as families, under their names.</summary>
internal static class FormulaFamilies
{
    public static FormulaFamily Myopic(PolicyFamily fp3) => new("myopic", GoalKind.LostSaleCost, fp3, MyopicPolicy);

    /// <summary>PIL with the expected stock on arrival of the same system with backorders.</summary>
    public static FormulaFamily PilFromBackorders(PolicyFamily pil) =>
        new("pil-backorder", GoalKind.LostSaleCost, pil, BackorderPil);

    public static FormulaFamily[] BaseStockForFillRate(PolicyFamily baseStock)
    {
        return
        [
            Family("s1", levels => levels.FromBackorders()),
            Family("s2a", levels => levels.WithMeanWait()),
            Family("s2b", levels => levels.WithJohansensWait()),
            Family("s2c", levels => levels.WithErlangLeadTimes()),
            Family("s3", levels => levels.WithLongReview()),
            Family("s4", levels => levels.MeanValue(roundUp: true)),
            Family("s4-nearest", levels => levels.MeanValue(roundUp: false)),
            Family("s-backorder", levels => levels.BackorderBound()),
            Family("s-continuous", levels => levels.ContinuousReviewBound()),
            Family("s-zero-lead", levels => levels.ZeroLeadTimeBound()),
        ];

        FormulaFamily Family(string name, Func<FillRateLevels, double> level) =>
            new(name, GoalKind.FillRate, baseStock, system => new BaseStockPolicy(level(new FillRateLevels(system))));
    }

    public static FormulaFamily[] MinMaxForFillRate() =>
        [
            new("s5", GoalKind.FillRate, kin: null, system => new FillRateMinMax(system).MeanValue()),
            new("tijms-groenevelt", GoalKind.FillRate, kin: null, system =>
                new FillRateMinMax(system).TijmsGroenevelt()
            ),
        ];

    private static Fp3Policy MyopicPolicy(LostSalesSystem system) => new(system.CostRatio / (system.CostRatio + 1));

    private static PilPolicy BackorderPil(LostSalesSystem system)
    {
        double position = BackorderSystem.Like(system).BestLevel;
        return new(Math.Max(0, position - system.LeadTime * system.Demand.Mean));
    }
}
