namespace SkuGrid.Inventory.Numerics;

/// <summary>How far a random quantity X exceeds a threshold x.</summary>
/// <param name="Probability">P(X &gt; x).</param>
/// <param name="Mean">E[(X − x)⁺].</param>
/// <param name="SecondMoment">E[((X − x)⁺)²].</param>
internal readonly record struct Overshoot(double Probability, double Mean, double SecondMoment)
{
    /// <summary>The overshoot of the gamma with the given moments; of a constant where the variance is 0.</summary>
    public static Overshoot OfGamma(double mean, double variance, double threshold)
    {
        double gap = mean - threshold;
        bool isConstant = mean <= 0 || variance <= 1e-18 * mean * mean;
        if (isConstant)
            return gap > 0 ? new(1, gap, gap * gap) : default;
        if (threshold <= 0)
            return new(1, gap, variance + gap * gap);

        double scale = variance / mean;
        double shape = mean / scale;
        double scaledThreshold = threshold / scale;
        double scaledGap = shape - scaledThreshold;
        (double tail, double term) = GammaTail.Of(shape, scaledThreshold);
        double excess = scale * (scaledGap * tail + term);
        double secondMoment = scale * scale * ((scaledGap * scaledGap + shape) * tail + (scaledGap + 1) * term);
        return new(tail, Math.Max(0, excess), Math.Max(0, secondMoment));
    }

    /// <summary>The overshoot of X drawn from the first with the given weight, and otherwise from the second.</summary>
    public static Overshoot Mix(double weight, Overshoot first, Overshoot second) =>
        new(
            weight * first.Probability + (1 - weight) * second.Probability,
            weight * first.Mean + (1 - weight) * second.Mean,
            weight * first.SecondMoment + (1 - weight) * second.SecondMoment
        );
}
