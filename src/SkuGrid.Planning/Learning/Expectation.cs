using SkuGrid.Planning.Estimation;

namespace SkuGrid.Planning.Learning;

/// <summary>What the fit expects of a period, beside what it would expect without the period's lift.</summary>
/// <param name="Ordinary">The mean and variance without the lift.</param>
/// <param name="Lifted">With it, and with the doubt about it.</param>
/// <param name="Factor">The lift.</param>
internal readonly record struct Expectation(DemandEstimate Ordinary, DemandEstimate Lifted, double Factor)
{
    private bool IsOrdinary => Ordinary == Lifted || Lifted.Variance <= 0;

    /// <summary>
    /// The demand of an ordinary period that says as much about the level. Of an error, the part that is likely the
    /// lift's is left out.
    /// </summary>
    public double ForLevel(double demand)
    {
        if (IsOrdinary)
            return demand;
        double weight = Math.Min(1, Factor * Factor * Ordinary.Variance / Lifted.Variance);
        return Ordinary.Mean + weight * (demand / Factor - Ordinary.Mean);
    }

    /// <summary>The demand of an ordinary period that lies as many standard deviations from its mean.</summary>
    public DemandEstimate ForSpread(DemandEstimate demand)
    {
        if (IsOrdinary)
            return demand;
        double share = Ordinary.Variance / Lifted.Variance;
        return new(Ordinary.Mean + Math.Sqrt(share) * (demand.Mean - Lifted.Mean), share * demand.Variance);
    }
}
