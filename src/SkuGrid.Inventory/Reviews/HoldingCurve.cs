using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Reviews;

/// <summary>
/// V(y), the unit-periods for which a stock of y is held until it is all sold. Older units sell first, so an order q
/// that finds a stock J adds V(J + q) − V(J), whatever is ordered later (Levi et al.'s marginal cost accounting).
/// </summary>
internal sealed class HoldingCurve
{
    private readonly double cell;
    private readonly ProbabilityTable demand;

    // V at each whole number of cells, in cell-periods.
    private readonly List<double> values = [0];

    public HoldingCurve(Demand eachPeriod, double negligible)
    {
        var grid = StockGrid.For(eachPeriod, leadTimeSd: double.PositiveInfinity, negligible);
        cell = grid.Cell;
        demand = grid.Tabulate(eachPeriod);
    }

    public double At(double stock)
    {
        double cells = stock / cell;
        int below = (int)cells;
        while (values.Count <= below + 1)
            values.Add(Next());
        return cell * double.Lerp(values[below], values[below + 1], cells - below);
    }

    // V(y) = E[(y − D)⁺ + V((y − D)⁺)], where a period without demand brings V(y) back.
    private double Next()
    {
        ReadOnlySpan<double> chances = demand.Probabilities;
        int firstSale = demand.First == 0 ? 1 : 0;
        double chanceOfNone = demand.First == 0 ? chances[0] : 0;
        int stock = values.Count;
        double sum = chanceOfNone * stock;
        for (int j = firstSale; j < chances.Length && demand.First + j < stock; j++)
        {
            int left = stock - (int)demand.First - j;
            sum += chances[j] * (left + values[left]);
        }

        return sum / (1 - chanceOfNone);
    }
}
