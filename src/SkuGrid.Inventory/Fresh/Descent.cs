namespace SkuGrid.Inventory.Fresh;

/// <summary>Finds a low point of a cost that is dear to work out, from a start that is usually near it.</summary>
internal sealed class Descent(Func<double, double> cost, double least, double most)
{
    // Far more than any search needs. It ends one that meets a cost which keeps falling.
    private const int MostTrials = 60;

    private readonly Dictionary<double, double> known = [];

    public double CostAt(double point)
    {
        if (!known.TryGetValue(point, out double value))
            known[point] = value = cost(point);
        return value;
    }

    /// <summary>Walks downhill in strides that double while they pay, until no stride as short as the finest does.</summary>
    public double From(double start, double stride, double finest)
    {
        double best = Math.Clamp(start, least, most);
        int moves = 0;
        while (stride >= finest && known.Count < MostTrials)
        {
            double next = Lower(best, best + stride) ?? Lower(best, best - stride) ?? best;
            moves = next == best ? 0 : moves + 1;
            if (moves == 0)
                stride /= 2;
            else if (moves > 1)
                stride *= 2;
            best = next;
        }

        return best;
    }

    /// <summary>The lowest point of the parabola through a low point and its two neighbours.</summary>
    public double Vertex(double point, double stride)
    {
        double left = Math.Max(least, point - stride);
        double right = Math.Min(most, point + stride);
        if (left == point || right == point)
            return point;

        double fall = (CostAt(left) - CostAt(point)) / (point - left);
        double rise = (CostAt(right) - CostAt(point)) / (right - point);
        bool isValley = fall >= 0 && rise >= 0 && fall + rise > 0;
        return isValley ? double.Lerp((left + point) / 2, (point + right) / 2, fall / (fall + rise)) : point;
    }

    private double? Lower(double from, double to)
    {
        double allowed = Math.Clamp(to, least, most);
        return CostAt(allowed) < CostAt(from) ? allowed : null;
    }
}
