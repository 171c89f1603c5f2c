using MathNet.Numerics;

namespace SkuGrid.Inventory.Projections;

/// <summary>Finds the smallest order that brings the chance of a stock-out down to what is allowed.</summary>
internal readonly struct OrderSearch(IProjectionMethod method, double allowed)
{
    private const int MostSecantSteps = 200;

    // One step in so many is a safe one, whatever the secant proposes.
    private const int SafeStepEvery = 8;

    /// <summary>Goes up from the guess in steps that double, and down likewise, by at most half the rest.</summary>
    public long AmongWholeNumbers(long guess, long step)
    {
        long low = 0;
        long high = Math.Max(1, guess);
        while (method.StockoutProbability(high) > allowed)
        {
            low = high;
            high += step;
            step *= 2;
        }

        while (high - low > 1)
        {
            long next = Math.Max(high - step, (low + high) / 2);
            if (method.StockoutProbability(next) <= allowed)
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

    /// <summary>The secant method on the log-odds, which are nearly linear in the order, kept in a bracket.</summary>
    /// <param name="chanceWithoutOrder">The chance of a stock-out if nothing is ordered.</param>
    /// <param name="guess">The first order to try.</param>
    /// <param name="step">The scale of the problem, in units.</param>
    /// <param name="whole">Whether to round the root up.</param>
    public double BySecant(double chanceWithoutOrder, double guess, double step, bool whole)
    {
        double goal = LogOdds(allowed);
        double tolerance = 1e-7 * step;
        double low = 0;
        double high = double.PositiveInfinity;
        double previousOrder = 0;
        double previousGap = LogOdds(chanceWithoutOrder) - goal;
        double order = guess;
        for (int i = 1; i <= MostSecantSteps && high - low > tolerance; i++)
        {
            double gap = LogOdds(method.StockoutProbability(order)) - goal;
            if (gap > 0)
                low = order;
            else
                high = order;

            // A flat secant gives NaN or infinity, which is not plausible.
            double next = order - gap * (order - previousOrder) / (gap - previousGap);
            if (Math.Abs(gap) < 1e-5 && next >= low && next <= high)
            {
                high = next;
                break;
            }

            bool isPlausible = next > low && next < Math.Min(high, 2 * order + 64 * step);
            bool needsSafeStep = !isPlausible || i % SafeStepEvery == 0;
            if (needsSafeStep && double.IsFinite(high))
            {
                next = (low + high) / 2;
            }
            else if (needsSafeStep)
            {
                step *= 2;
                next = order + step;
            }

            previousOrder = order;
            previousGap = gap;
            order = next;
        }

        return whole ? Math.Ceiling(high - 2 * tolerance) : high;
    }

    private static double LogOdds(double probability) =>
        SpecialFunctions.Logit(Math.Clamp(probability, 1e-300, 1 - 1e-16));
}
