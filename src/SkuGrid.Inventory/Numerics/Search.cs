namespace SkuGrid.Inventory;

/// <summary>One-dimensional searches that spend few evaluations, since each is a simulation run.</summary>
internal static class Search
{
    private const int MaxSteps = 40;

    /// <summary>
    /// Minimises a step function on a grid that narrows threefold in each round, and that first moves outwards while an
    /// end is best. Of equally good points it keeps the middle one, which suffers least from a change in the problem.
    /// </summary>
    public static double MinimumOnGrid(Func<double, double> cost, double low, double high, int rounds)
    {
        var seen = new SortedList<double, double>();
        double step = (high - low) / 6;
        for (int i = 0; i <= 6; i++)
            Try(low + i * step);

        for (int i = 0; i < MaxSteps && Best() is var end && (end == seen.Keys[0] || end == seen.Keys[^1]); i++)
        {
            double outwards = end == seen.Keys[0] ? end - step : end + step;
            if (Try(outwards) >= seen[end])
                break;
        }

        for (int round = 0; round < rounds; round++)
        {
            double centre = Best();
            step /= 3;
            foreach (int i in (ReadOnlySpan<int>)[-2, -1, 1, 2])
                Try(centre + i * step);
        }

        return Best();

        double Try(double x) => seen.TryGetValue(x, out double known) ? known : seen[x] = cost(x);

        double Best()
        {
            double least = seen.Values.Min();
            double[] ties = [.. seen.Where(point => point.Value <= least + 1e-12 * Math.Abs(least)).Select(point => point.Key)];
            return ties[ties.Length / 2];
        }
    }

    /// <summary>Minimises a convex function: walks downhill to a bracket, then narrows it by parabolas.</summary>
    public static double MinimumOfConvex(Func<double, double> cost, double guess, double step, double tolerance)
    {
        (double X, double Y) At(double x) => (x, cost(x));
        (double X, double Y) left = At(guess - step), middle = At(guess), right = At(guess + step);
        for (int i = 0; i < MaxSteps && Math.Min(left.Y, right.Y) < middle.Y; i++, step *= 1.5)
            (left, middle, right) = left.Y < right.Y ? (At(left.X - step), left, middle) : (middle, right, At(right.X + step));

        for (int i = 0; i < MaxSteps; i++)
        {
            double a = (middle.X - left.X) * (right.Y - middle.Y), b = (right.X - middle.X) * (left.Y - middle.Y);
            double move = a + b > 0 ? 0.5 * ((right.X - middle.X) * b - (middle.X - left.X) * a) / (a + b) : 0;
            if (Math.Abs(move) < tolerance)
            {
                // A parabola through a wide bracket can settle early, so it is trusted only in a narrow one.
                if (right.X - left.X < 40 * tolerance)
                    return middle.X + move;
                move = (right.X - middle.X > middle.X - left.X ? right.X - middle.X : left.X - middle.X) / 3;
            }

            (double X, double Y) next = At(middle.X + move);
            if (next.Y < middle.Y)
                (left, middle, right) = move < 0 ? (left, next, middle) : (middle, next, right);
            else
                (left, right) = move < 0 ? (next, right) : (left, next);
        }

        return middle.X;
    }

    /// <summary>The smallest x, to within the tolerance, at which a condition that holds for all larger x is met.</summary>
    public static double Threshold(Func<double, bool> met, double guess, double step, double tolerance)
    {
        double low = guess, high = guess;
        if (met(guess))
        {
            for (int i = 0; i < 8 && met(low = high - step); i++, step *= 2)
                high = low;
        }
        else
        {
            for (int i = 0; i < 12 && !met(high = low + step); i++, step *= 2)
                low = high;
        }

        while (high - low > tolerance * Math.Max(1, Math.Abs(high)))
        {
            double middle = (low + high) / 2;
            (low, high) = met(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>The least quantity, from 0 and whole if asked, that meets a cheap condition which holds for all larger ones.</summary>
    public static double Least(Func<double, bool> met, double guess, double step, bool whole)
    {
        if (met(0))
            return 0;
        step = whole ? Math.Max(1, Math.Ceiling(step)) : Math.Max(step, 1e-9 + 1e-6 * guess);
        double low = 0, high = Math.Max(step, whole ? Math.Ceiling(guess) : guess);
        for (int i = 0; i < 2 * MaxSteps && !met(high); i++, step *= 2)
            (low, high) = (high, high + step);
        while (high - low > Math.Max(whole ? 1 : 1e-12, 1e-10 * high))
        {
            double middle = Math.Max(high - step, whole ? Math.Floor((low + high) / 2) : (low + high) / 2);
            (low, high, step) = met(middle) ? (low, middle, 2 * step) : (middle, high, step);
        }

        return high;
    }

    /// <summary>Where a rising function crosses 0 between two bounds; the bound itself if it does not.</summary>
    public static double Root(Func<double, double> rising, double low, double high) =>
        high <= low || rising(low) >= 0 ? low
        : rising(high) <= 0 ? high
        : MathNet.Numerics.RootFinding.Brent.TryFindRoot(rising, low, high, 1e-7, 60, out double root) || root is > double.MinValue and < double.MaxValue ? root
        : (low + high) / 2;
}
