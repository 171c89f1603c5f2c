using MathNet.Numerics;

namespace SkuGrid.Inventory.Numerics;

/// <summary>The tail beyond x of the gamma distribution with shape a and scale 1.</summary>
/// <param name="Probability">Q(a, x), the regularised upper incomplete gamma function.</param>
/// <param name="Term">x^a e^-x / Γ(a), from which the tail's moments follow.</param>
internal readonly record struct GammaTail(double Probability, double Term)
{
    // From this shape on, two terms of Temme's expansion are good to about 1e-6, at a cost that does not grow.
    private const double LargeShape = 20;

    public static GammaTail Of(double shape, double x) => shape >= LargeShape ? ByTemme(shape, x) : BySeries(shape, x);

    private static GammaTail BySeries(double shape, double x)
    {
        double term = Math.Exp(shape * Math.Log(x) - x - SpecialFunctions.GammaLn(shape));
        bool isFarOut = term == 0 && x > shape;
        return new(isFarOut ? 0 : SpecialFunctions.GammaUpperRegularized(shape, x), term);
    }

    // The names are those of the expansion: μ = x/a − 1, η²/2 = μ − ln(1 + μ), and its coefficients c₀ and c₁.
    private static GammaTail ByTemme(double shape, double x)
    {
        double mu = (x - shape) / shape;

        // Near μ = 0 the closed forms are differences of nearly equal terms, so their power series stand in.
        bool central = Math.Abs(mu) < 0.01;
        double halfEtaSquared = central
            ? mu * mu * (0.5 - mu * (1.0 / 3 - mu * (0.25 - mu * (0.2 - mu * (1.0 / 6 - mu / 7)))))
            : mu - Math.Log(x / shape);
        double eta = Math.CopySign(Math.Sqrt(2 * halfEtaSquared), mu);
        double c0 = central ? -1.0 / 3 + eta * (1.0 / 12 - eta * 2 / 135) : 1 / mu - 1 / eta;
        double c1 = central
            ? -1.0 / 540 - eta / 288
            : 1 / (eta * eta * eta) - 1 / (mu * mu * mu) - 1 / (mu * mu) - 1 / (12 * mu);

        double density = Math.Exp(-shape * halfEtaSquared) / Math.Sqrt(2 * Math.PI * shape);
        double tail = 0.5 * SpecialFunctions.Erfc(eta * Math.Sqrt(shape / 2)) + density * (c0 + c1 / shape);
        double stirlingCorrection = 1 + (1 + 1 / (24 * shape)) / (12 * shape);
        return new(Math.Clamp(tail, 0, 1), shape * density / stirlingCorrection);
    }
}
