using SkuGrid.Planning.Estimation;

namespace SkuGrid.Planning.Pooling;

/// <summary>Learns how much more lifted periods err than ordinary ones, by the size of their lift.</summary>
internal sealed class LiftDoubtTally
{
    private const double UsualDoubt = FitConstants.UsualLiftDoubt;

    // The usual doubt counts as this many periods that would show it clearly.
    private const double PriorPeriods = 5;

    // A squared error counts for at most this many times the usual.
    private const double WorstError = 25;

    // Keeps the errors at a mean of zero from being divided by zero.
    private const double LeastVariance = 0.02;

    private readonly Curve doubts = new();

    /// <param name="size">That of a period's lift.</param>
    /// <param name="sure">Its forecast, were there no doubt about the lift.</param>
    /// <param name="demand">What came.</param>
    /// <param name="weight">How much the period counts.</param>
    public void Add(double size, DemandEstimate sure, DemandEstimate demand, double weight)
    {
        double variancePerDoubt = size * sure.Mean * sure.Mean;
        double usualVariance = sure.Variance + UsualDoubt * variancePerDoubt + LeastVariance;
        double squaredError = Math.Min(Math.Pow(demand.Mean - sure.Mean, 2), WorstError * usualVariance);
        double excess = squaredError + demand.Variance - sure.Variance;

        // A period counts as far as doubt about the lift would show above chance.
        double telling = weight * variancePerDoubt * Math.Pow(UsualDoubt / usualVariance, 2);
        doubts.Add(size, telling * excess, telling * variancePerDoubt);
    }

    public void Add(LiftDoubtTally other) => doubts.Add(other.doubts);

    public double[] Learned() => doubts.Shrunk(UsualDoubt, PriorPeriods);
}
