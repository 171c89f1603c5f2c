namespace SkuGrid.Planning.Backtests;

/// <summary>Finds the textbook rule's cheapest z by replaying it. No shop could know that z beforehand.</summary>
internal static class HindsightSearch
{
    private const double FirstZ = 1;
    private const double Step = 0.25;
    private const double LeastZ = -2;
    private const double GreatestZ = 6;

    /// <summary>Steps from a usual z for as long as cost falls.</summary>
    public static double BestZ(Func<double, double> costAt)
    {
        double best = FirstZ;
        double least = costAt(best);
        foreach (double step in new[] { Step, -Step })
        {
            for (double z = best + step; z is >= LeastZ and <= GreatestZ; z += step)
            {
                double cost = costAt(z);
                if (cost >= least)
                    break;
                best = z;
                least = cost;
            }

            if (best != FirstZ)
                break;
        }

        return best;
    }
}
