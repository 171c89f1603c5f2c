using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Projections;

/// <summary>
/// The forward two-moment recursion (van Donselaar et al., as compared in de Kok and Meijer, 5.1). Sales so far are
/// X ← min(X + D, supply so far), with a gamma refitted to X + D at each step. One pass serves every candidate order,
/// but it errs more than the backward recursion.
/// </summary>
internal sealed class ForwardMethod : IProjectionMethod
{
    private double supplied;

    // The moments of the sales before the arrival period, plus that period's demand.
    private double mean;
    private double variance;

    // Half a unit, where a continuous fit stands for whole demand.
    private double continuityCorrection;

    public double ExpectedStock { get; private set; }

    public void Project(ReadOnlyMemory<double> supply, ReadOnlyMemory<Demand> demand)
    {
        ReadOnlySpan<double> arrivals = supply.Span;
        ReadOnlySpan<Demand> demands = demand.Span;
        supplied = 0;
        mean = 0;
        variance = 0;
        for (int t = 0; t < arrivals.Length; t++)
        {
            supplied += arrivals[t];
            ExpectedStock = Math.Max(0, supplied - mean);
            mean += demands[t].Mean;
            variance += demands[t].Variance;
            if (t < arrivals.Length - 1)
                CapSalesAtSupply();
        }

        continuityCorrection = demands[^1].IsWhole && variance > 0 ? 0.5 : 0;
    }

    public double StockoutProbability(double order) =>
        Overshoot.OfGamma(mean, variance, supplied + order + continuityCorrection).Probability;

    public double ExpectedLostSales(double order) => Overshoot.OfGamma(mean, variance, supplied + order).Mean;

    private void CapSalesAtSupply() => (mean, variance) = new Moments(mean, variance).CappedAt(supplied);
}
