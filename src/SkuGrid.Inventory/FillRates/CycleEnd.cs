namespace SkuGrid.Inventory.FillRates;

/// <summary>The end of a cycle whose delivery is the very order that the position lacked.</summary>
/// <param name="SoldBefore">What is taken from the level before the delivery.</param>
/// <param name="Order">The delivery.</param>
/// <param name="DemandAfter">Demand from the delivery to the end of the cycle.</param>
internal sealed record CycleEnd(Demand SoldBefore, Demand Order, Demand DemandAfter)
{
    private const int Points = 400;

    /// <summary>
    /// E[(X − demand after)⁺] for the stock X = max(level − sold before, order) just after the delivery.
    /// It is ∫ P(X &gt; x) P(demand after ≤ x) dx, by the midpoint rule.
    /// </summary>
    public double ExpectedStock(double level)
    {
        double from = Math.Max(0, DemandAfter.Mean - 8 * Math.Sqrt(DemandAfter.Variance));
        double largestOrder = Order.Mean + 10 * Math.Sqrt(Order.Variance);
        double to = Math.Max(from, Math.Max(level, largestOrder));
        bool byUnits = DemandAfter.IsWhole && to - from <= Points;
        double step = byUnits ? 1 : (to - from) / Points;
        double start = byUnits ? Math.Floor(from) : from;

        double sum = 0;
        for (double x = start + step / 2; x < to && step > 0; x += step)
        {
            double demandIsBelow = 1 - DemandAfter.Beyond(x).Probability;
            double restOfLevelIsBelow = x < level ? SoldBefore.Beyond(level - x).Probability : 1;
            double orderIsBelow = 1 - Order.Beyond(x).Probability;
            sum += step * demandIsBelow * (1 - restOfLevelIsBelow * orderIsBelow);
        }

        return sum;
    }
}
