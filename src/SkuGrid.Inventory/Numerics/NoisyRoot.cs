namespace SkuGrid.Inventory.Numerics;

/// <summary>Where a search stands.</summary>
/// <param name="X">Its best estimate of the root.</param>
/// <param name="Slope">The function's slope there.</param>
internal readonly record struct RootEstimate(double X, double Slope);

/// <summary>
/// The secant method for a falling function that is sampled, and may have steps. The scale is such that its slope is
/// near −1. A root that lies in a step is taken on the side where the function is below 0.
/// </summary>
/// <param name="Tolerance">A value this near to 0 ends the search.</param>
/// <param name="HasSteps">If so, a value just below 0 is left as it is, since the next step up may be close.</param>
internal readonly record struct NoisyRoot(double Tolerance, bool HasSteps)
{
    private const int MostTries = 24;
    private const double LongestMove = 3;

    // Noise and steps give secants of any slope, and only these are believed.
    private const double SteepestSlope = -3;
    private const double FlattestSlope = -0.3;

    // A try keeps this share of the bracket from its ends, so that the bracket shrinks.
    private const double BracketMargin = 0.2;

    // A move that leaves this share of the value has met a plateau.
    private const double PlateauShare = 0.7;

    public RootEstimate Find(Func<double, double> falling, RootEstimate guess)
    {
        (double x, double slope) = guess;
        double value = falling(x);
        var bracket = new Interval(double.NegativeInfinity, double.PositiveInfinity);
        double stride = 1;
        for (int i = 0; i < MostTries; i++)
        {
            if (Math.Abs(value) < Tolerance)
                return new(HasSteps && value < 0 ? x : x - value / slope, slope);

            bracket = value > 0 ? bracket with { Low = x } : bracket with { High = x };
            if (bracket.Width < 2 * Tolerance)
                break;

            double next = x + Math.Clamp(-stride * value / slope, -LongestMove, LongestMove);
            bool isBracketed = double.IsFinite(bracket.Width);
            if (isBracketed)
            {
                double margin = BracketMargin * bracket.Width;
                next = Math.Clamp(next, bracket.Low + margin, bracket.High - margin);
            }

            double nextValue = falling(next);
            stride = !isBracketed && nextValue / value > PlateauShare ? 2 * stride : 1;
            slope = Math.Clamp((nextValue - value) / (next - x), SteepestSlope, FlattestSlope);
            x = next;
            value = nextValue;
        }

        return new(double.IsFinite(bracket.High) ? bracket.High : x, slope);
    }
}
