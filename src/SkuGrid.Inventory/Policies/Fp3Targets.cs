namespace SkuGrid.Inventory;

internal static class Fp3Targets
{
    /// <summary>The best target, which depends little on demand's shape. The shapes are those that de Kok and Meijer recommend (6.6).</summary>
    public static double Best(double cv, double costRatio, int leadTime, CancellationToken cancellation)
    {
        var system = new LostSalesSystem(cv <= 1 ? Demand.ShiftedExponential(1, cv) : Demand.Hyperexponential(1, cv), leadTime, 1, Goal.LostSaleCost(costRatio));
        return ((Fp3Policy)Solver.Tune(system, PolicyFamily.Fp3, cancellation)).Target;
    }
}
