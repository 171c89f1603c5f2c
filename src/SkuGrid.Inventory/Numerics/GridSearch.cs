namespace SkuGrid.Inventory.Numerics;

/// <summary>
/// Minimises a step function on a grid that narrows threefold in each round, and that first moves outwards while an
/// end is best. Of equally good points it keeps the middle one, which suffers least from a change in the problem.
/// </summary>
internal sealed class GridSearch
{
    private const int FirstIntervals = 6;
    private const int MostStepsOutwards = 40;

    // Costs that differ by no more than this share count as equal.
    private const double Tie = 1e-12;

    private readonly Func<double, double> cost;
    private readonly SortedList<double, double> costs = [];

    private GridSearch(Func<double, double> cost) => this.cost = cost;

    public static double Minimum(Func<double, double> cost, Interval range, int rounds)
    {
        var search = new GridSearch(cost);
        double step = range.Width / FirstIntervals;
        for (int i = 0; i <= FirstIntervals; i++)
            search.Try(range.Low + i * step);

        search.MoveOutwards(step);
        for (int round = 0; round < rounds; round++)
        {
            step /= 3;
            search.TryAroundBest(step);
        }

        return search.Best();
    }

    private void MoveOutwards(double step)
    {
        for (int i = 0; i < MostStepsOutwards; i++)
        {
            double best = Best();
            bool isLowest = best == costs.Keys[0];
            bool isHighest = best == costs.Keys[^1];
            if (!isLowest && !isHighest)
                return;

            double outwards = isLowest ? best - step : best + step;
            if (Try(outwards) >= costs[best])
                return;
        }
    }

    private void TryAroundBest(double step)
    {
        double centre = Best();
        ReadOnlySpan<int> offsets = [-2, -1, 1, 2];
        foreach (int offset in offsets)
            Try(centre + offset * step);
    }

    private double Try(double point)
    {
        if (!costs.TryGetValue(point, out double value))
        {
            value = cost(point);
            costs[point] = value;
        }

        return value;
    }

    private double Best()
    {
        double least = costs.Values.Min();
        double asGood = least + Tie * Math.Abs(least);
        double[] ties = [.. costs.Where(point => point.Value <= asGood).Select(point => point.Key)];
        return ties[ties.Length / 2];
    }
}
