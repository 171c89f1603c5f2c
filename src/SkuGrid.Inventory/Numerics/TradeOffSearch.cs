namespace SkuGrid.Inventory.Numerics;

/// <summary>A cost in two parts: that of shortages, which falls about exponentially with safety, and the rest.</summary>
internal readonly record struct TradeOff(double Shortage, double Rest)
{
    public double Total => Shortage + Rest;
}

/// <summary>
/// Minimises a noisy <see cref="TradeOff"/> from as few as three points. Each part is nearly straight on its own scale,
/// so the points can lie far apart, where noise matters least.
/// </summary>
internal static class TradeOffSearch
{
    private const int MostMoves = 24;

    // A step over which a part changes by more than these factors is too long for a parabola to follow.
    private const double LargestShortageFactor = 6;
    private const double LargestRestFactor = 1.6;
    private const int MostHalvings = 4;

    private const int PointsInStep = 32;

    // A minimum is believed up to this share of a step beyond the middle point.
    private const double TrustedReach = 0.85;

    public static double Minimum(Func<double, TradeOff> cost, double guess, double step)
    {
        double centre = guess;
        TradeOff left = cost(centre - step);
        TradeOff middle = cost(centre);
        TradeOff right = cost(centre + step);
        int halvings = 0;
        int lastDirection = 0;
        for (int move = 0; move < MostMoves; move++)
        {
            bool isSmooth = IsGentle(left, middle) && IsGentle(middle, right);
            double offset = isSmooth ? FittedMinimum(left, middle, right) : CheapestOf(left, middle, right);
            int direction = Math.Abs(offset) > TrustedReach ? Math.Sign(offset) : 0;
            if (direction != 0 && direction != -lastDirection)
            {
                centre += direction * step;
                TradeOff next = cost(centre + direction * step);
                (left, middle, right) = direction > 0 ? (middle, right, next) : (next, left, middle);
                lastDirection = direction;
            }
            else if (isSmooth || halvings == MostHalvings)
            {
                return centre + offset * step;
            }
            else
            {
                step /= 2;
                left = cost(centre - step);
                right = cost(centre + step);
                halvings++;
                lastDirection = 0;
            }
        }

        return centre;
    }

    private static bool IsGentle(TradeOff first, TradeOff second) =>
        IsWithin(LargestShortageFactor, first.Shortage, second.Shortage)
        && IsWithin(LargestRestFactor, first.Rest, second.Rest);

    private static bool IsWithin(double factor, double first, double second) =>
        Math.Max(first, second) < factor * Math.Min(first, second);

    /// <summary>−1, 0 or 1. Where nothing is stocked at any of the three, only more safety can change that.</summary>
    private static double CheapestOf(TradeOff left, TradeOff middle, TradeOff right)
    {
        if (right.Rest == 0)
            return 1;
        if (middle.Total <= Math.Min(left.Total, right.Total))
            return 0;
        return left.Total < right.Total ? -1 : 1;
    }

    /// <summary>In steps from the middle point. Of equally good offsets it is the one nearest to that.</summary>
    private static double FittedMinimum(TradeOff left, TradeOff middle, TradeOff right)
    {
        var logShortage = new Parabola(Math.Log(left.Shortage), Math.Log(middle.Shortage), Math.Log(right.Shortage));
        var rest = new Parabola(left.Rest, middle.Rest, right.Rest);
        IEnumerable<double> offsets = Enumerable
            .Range(-PointsInStep, 2 * PointsInStep + 1)
            .Select(point => (double)point / PointsInStep);
        return offsets.MinBy(offset => (Math.Exp(logShortage.At(offset)) + rest.At(offset), Math.Abs(offset)));
    }

    /// <summary>The parabola with these values at −1, 0 and 1.</summary>
    private readonly record struct Parabola(double Left, double Middle, double Right)
    {
        public double At(double x) => Middle + x * (Right - Left) / 2 + x * x * (Left - 2 * Middle + Right) / 2;
    }
}
