using MathNet.Numerics.RootFinding;

namespace SkuGrid.Inventory.Numerics;

/// <summary>One-dimensional searches that spend few evaluations, since each is a simulation run.</summary>
internal static class Search
{
    private const int MaxSteps = 40;

    /// <summary>Minimises a convex function: walks downhill to a bracket, then narrows it by parabolas.</summary>
    public static double MinimumOfConvex(Func<double, double> cost, double guess, double step, double tolerance)
    {
        // A parabola through a wide bracket can settle early, so it is trusted only in a narrow one.
        double trustedWidth = 40 * tolerance;

        Bracket bracket = WalkDownhill(cost, guess, step);
        for (int i = 0; i < MaxSteps; i++)
        {
            double move = bracket.MoveToVertex();
            if (Math.Abs(move) < tolerance)
            {
                if (bracket.Width < trustedWidth)
                    return bracket.Middle.X + move;
                move = bracket.MoveIntoWiderSide();
            }

            Point next = Point.On(cost, bracket.Middle.X + move);
            bracket = bracket.NarrowedBy(next, isOnLeft: move < 0);
        }

        return bracket.Middle.X;
    }

    /// <summary>The smallest x, within the tolerance, that meets a condition which holds for all larger x.</summary>
    public static double Threshold(Func<double, bool> met, double guess, double step, double tolerance)
    {
        Interval bracket = met(guess) ? BracketBelow(met, guess, step) : BracketAbove(met, guess, step);
        (double low, double high) = bracket;
        while (high - low > tolerance * Math.Max(1, Math.Abs(high)))
        {
            double middle = (low + high) / 2;
            if (met(middle))
                high = middle;
            else
                low = middle;
        }

        return high;
    }

    /// <summary>
    /// The least quantity, from 0 and whole if asked, that meets a cheap condition which holds for all larger ones.
    /// </summary>
    public static double Least(Func<double, bool> met, double guess, double step, bool whole)
    {
        if (met(0))
            return 0;

        // Go up from the guess in steps that double, until the condition is met.
        step = whole ? Math.Max(1, Math.Ceiling(step)) : Math.Max(step, 1e-9 + 1e-6 * guess);
        double low = 0;
        double high = Math.Max(step, whole ? Math.Ceiling(guess) : guess);
        for (int i = 0; i < 2 * MaxSteps && !met(high); i++)
        {
            low = high;
            high += step;
            step *= 2;
        }

        // Come down in steps that double, but never by more than half of what is left.
        double resolution = whole ? 1 : 1e-12;
        while (high - low > Math.Max(resolution, 1e-10 * high))
        {
            double middle = whole ? Math.Floor((low + high) / 2) : (low + high) / 2;
            double next = Math.Max(high - step, middle);
            if (met(next))
            {
                high = next;
                step *= 2;
            }
            else
            {
                low = next;
            }
        }

        return high;
    }

    /// <summary>Where a rising function crosses 0 between two bounds; the bound itself if it does not.</summary>
    public static double Root(Func<double, double> rising, double low, double high)
    {
        if (high <= low || rising(low) >= 0)
            return low;
        if (rising(high) <= 0)
            return high;

        bool converged = Brent.TryFindRoot(rising, low, high, accuracy: 1e-7, maxIterations: 60, out double root);
        bool isUsable = root is > double.MinValue and < double.MaxValue;
        return converged || isUsable ? root : (low + high) / 2;
    }

    private static Bracket WalkDownhill(Func<double, double> cost, double guess, double step)
    {
        var bracket = new Bracket(Point.On(cost, guess - step), Point.On(cost, guess), Point.On(cost, guess + step));
        for (int i = 0; i < MaxSteps && bracket.HasLowerEnd; i++)
        {
            (Point left, Point middle, Point right) = bracket;
            if (left.Y < right.Y)
                bracket = new(Point.On(cost, left.X - step), left, middle);
            else
                bracket = new(middle, right, Point.On(cost, right.X + step));
            step *= 1.5;
        }

        return bracket;
    }

    private static Interval BracketBelow(Func<double, bool> met, double guess, double step)
    {
        const int MostDoublings = 8;
        double high = guess;
        for (int i = 0; i < MostDoublings; i++)
        {
            double low = high - step;
            if (!met(low))
                return new(low, high);
            high = low;
            step *= 2;
        }

        return new(high, high);
    }

    private static Interval BracketAbove(Func<double, bool> met, double guess, double step)
    {
        const int MostDoublings = 12;
        double low = guess;
        for (int i = 0; i < MostDoublings; i++)
        {
            double high = low + step;
            if (met(high))
                return new(low, high);
            low = high;
            step *= 2;
        }

        return new(low, low);
    }

    private readonly record struct Point(double X, double Y)
    {
        public static Point On(Func<double, double> function, double x) => new(x, function(x));
    }

    /// <summary>Three points of a function, which enclose its minimum once the middle one is lowest.</summary>
    private readonly record struct Bracket(Point Left, Point Middle, Point Right)
    {
        public double Width => Right.X - Left.X;

        public bool HasLowerEnd => Math.Min(Left.Y, Right.Y) < Middle.Y;

        /// <summary>From the middle to the lowest point of the parabola through all three; 0 if it has none.</summary>
        public double MoveToVertex()
        {
            double leftWidth = Middle.X - Left.X;
            double rightWidth = Right.X - Middle.X;
            double pullLeft = leftWidth * (Right.Y - Middle.Y);
            double pullRight = rightWidth * (Left.Y - Middle.Y);
            double curvature = pullLeft + pullRight;
            return curvature > 0 ? 0.5 * (rightWidth * pullRight - leftWidth * pullLeft) / curvature : 0;
        }

        public double MoveIntoWiderSide()
        {
            Point fartherEnd = Right.X - Middle.X > Middle.X - Left.X ? Right : Left;
            return (fartherEnd.X - Middle.X) / 3;
        }

        public Bracket NarrowedBy(Point next, bool isOnLeft)
        {
            if (next.Y < Middle.Y)
                return isOnLeft ? new(Left, next, Middle) : new(Middle, next, Right);
            return isOnLeft ? new(next, Middle, Right) : new(Left, Middle, next);
        }
    }
}
