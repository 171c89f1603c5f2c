namespace SkuGrid.Inventory;

/// <summary>FP3's targets for an item known only by its variability, costs and lead time.</summary>
internal static class Fp3Targets
{
    /// <summary>
    /// The best target, which depends little on demand's shape. The shapes are those that de Kok and Meijer recommend
    /// (6.6).
    /// </summary>
    public static double Best(double cv, double costRatio, int leadTime, CancellationToken cancellation)
    {
        Demand demand = cv <= 1 ? Demand.ShiftedExponential(1, cv) : Demand.Hyperexponential(1, cv);
        var system = new LostSalesSystem(demand, leadTime, holdingCost: 1, Goal.LostSaleCost(costRatio));
        var policy = (Fp3Policy)Solver.Tune(system, PolicyFamily.Fp3, cancellation);
        return policy.Target;
    }
}
