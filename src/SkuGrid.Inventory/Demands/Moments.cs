using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>The mean and variance of a quantity of demand. Those of independent quantities add up.</summary>
internal readonly record struct Moments(double Mean, double Variance)
{
    // Above this mean a table of whole numbers is slow, and says no more than a gamma.
    private const double LargestWholeMean = 100;

    public double Sd() => Math.Sqrt(Variance);

    public static Moments operator +(Moments left, Moments right) =>
        new(left.Mean + right.Mean, left.Variance + right.Variance);

    public static Moments operator -(Moments whole, Moments part) =>
        new(Math.Max(0, whole.Mean - part.Mean), Math.Max(0, whole.Variance - part.Variance));

    /// <summary>The demand of so many periods like this one.</summary>
    public static Moments operator *(double periods, Moments each) => new(periods * each.Mean, periods * each.Variance);

    public static Moments Of(Demand demand) => new(demand.Mean, demand.Variance);

    public Demand Fit(bool whole) => Demand.Fit(Mean, Variance, whole && Mean <= LargestWholeMean);

    /// <summary>The chance that there is any of this demand, or that something independent of it happens.</summary>
    public double ChanceOfAnyOr(double other, bool whole) =>
        Mean > 0 ? other + (1 - other) * Fit(whole).Beyond(0).Probability : other;

    /// <summary>What is sold of this demand, taken as gamma, where there is only so much to sell.</summary>
    public Moments CappedAt(double supply)
    {
        Overshoot lost = Overshoot.OfGamma(Mean, Variance, supply);
        double variance = Variance - lost.SecondMoment - 2 * (supply - Mean) * lost.Mean - lost.Mean * lost.Mean;
        return new(Math.Max(0, Mean - lost.Mean), Math.Max(0, variance));
    }
}
