using MathNet.Numerics;

namespace SkuGrid.Inventory;

/// <summary>How far a random quantity X exceeds a threshold x: P(X &gt; x), E[(X − x)⁺] and E[((X − x)⁺)²].</summary>
internal readonly record struct Overshoot(double Probability, double Mean, double SecondMoment)
{
    // From this shape on, two terms of Temme's expansion are good to about 1e-6, at a cost that does not grow.
    private const double LargeShape = 20;

    /// <summary>The overshoot of the gamma distribution with the given moments; a constant where the variance is 0.</summary>
    public static Overshoot OfGamma(double mean, double variance, double threshold)
    {
        double gap = mean - threshold;
        if (mean <= 0 || variance <= 1e-18 * mean * mean)
            return gap > 0 ? new(1, gap, gap * gap) : default;
        if (threshold <= 0)
            return new(1, gap, variance + gap * gap);

        double scale = variance / mean, shape = mean / scale, x = threshold / scale, d = shape - x;
        (double tail, double term) = shape >= LargeShape ? TemmeTail(shape, x) : SeriesTail(shape, x);
        return new(
            tail,
            Math.Max(0, scale * (d * tail + term)),
            Math.Max(0, scale * scale * ((d * d + shape) * tail + (d + 1) * term)));
    }

    /// <summary>The overshoot of X drawn from <paramref name="first"/> with the given weight, else from <paramref name="second"/>.</summary>
    public static Overshoot Mix(double weight, Overshoot first, Overshoot second) => new(
        weight * first.Probability + (1 - weight) * second.Probability,
        weight * first.Mean + (1 - weight) * second.Mean,
        weight * first.SecondMoment + (1 - weight) * second.SecondMoment);

    // Both return the regularised upper incomplete gamma function Q(a, x), and x^a e^-x / Γ(a).
    private static (double Tail, double Term) SeriesTail(double a, double x)
    {
        double term = Math.Exp(a * Math.Log(x) - x - SpecialFunctions.GammaLn(a));
        return (term == 0 && x > a ? 0 : SpecialFunctions.GammaUpperRegularized(a, x), term);
    }

    private static (double Tail, double Term) TemmeTail(double a, double x)
    {
        double mu = (x - a) / a;
        bool central = Math.Abs(mu) < 0.01;
        double halfEtaSquared = central
            ? mu * mu * (0.5 - mu * (1.0 / 3 - mu * (0.25 - mu * (0.2 - mu * (1.0 / 6 - mu / 7)))))
            : mu - Math.Log(x / a);
        double eta = Math.CopySign(Math.Sqrt(2 * halfEtaSquared), mu);
        double c0 = central ? -1.0 / 3 + eta * (1.0 / 12 - eta * 2 / 135) : 1 / mu - 1 / eta;
        double c1 = central ? -1.0 / 540 - eta / 288 : 1 / (eta * eta * eta) - 1 / (mu * mu * mu) - 1 / (mu * mu) - 1 / (12 * mu);
        double density = Math.Exp(-a * halfEtaSquared) / Math.Sqrt(2 * Math.PI * a);
        double tail = 0.5 * SpecialFunctions.Erfc(eta * Math.Sqrt(a / 2)) + density * (c0 + c1 / a);
        return (Math.Clamp(tail, 0, 1), a * density / (1 + (1 + 1 / (24 * a)) / (12 * a)));
    }
}
