namespace SkuGrid.Inventory;

/// <summary>The direction of a two-moment recursion.</summary>
internal enum Recursion
{
    Backward,
    Forward,
}

/// <summary>
/// The forward two-moment recursion (van Donselaar et al., as compared in de Kok and Meijer, 5.1). Sales so far are
/// X ← min(X + D, supply so far), with a gamma refitted to X + D at each step. One pass serves every candidate order,
/// but it errs more than the backward recursion.
/// </summary>
internal sealed class ForwardMethod : IProjectionMethod
{
    private double supplied, mean, variance, continuity;

    public double ExpectedStock { get; private set; }

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand)
    {
        (supplied, mean, variance) = (0, 0, 0);
        for (int t = 0; t < supply.Length; t++)
        {
            supplied += supply.Span[t];
            ExpectedStock = Math.Max(0, supplied - mean);
            (mean, variance) = (mean + demand.Span[t].Mean, variance + demand.Span[t].Variance);
            if (t == supply.Length - 1)
                break;
            Overshoot lost = Overshoot.OfGamma(mean, variance, supplied);
            variance = Math.Max(0, variance - lost.SecondMoment - 2 * (supplied - mean) * lost.Mean - lost.Mean * lost.Mean);
            mean -= lost.Mean;
        }

        continuity = demand.Span[^1].IsWhole && variance > 0 ? 0.5 : 0;
    }

    public double StockoutProbability(double order) => Overshoot.OfGamma(mean, variance, supplied + order + continuity).Probability;

    public double ExpectedLostSales(double order) => Overshoot.OfGamma(mean, variance, supplied + order).Mean;
}
