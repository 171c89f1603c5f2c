namespace SkuGrid.Inventory.Ordering;

/// <summary>Chooses between two allowed quantities by their expected costs, where unmet demand is lost.</summary>
/// <param name="projection">The state that the order is placed in.</param>
/// <param name="costRatio">What a unit short weighs against a unit left.</param>
internal sealed class RoundingCosts(Projection projection, double costRatio)
{
    private const int SellingDownPoints = 4;

    /// <summary>
    /// Compares the arrival period's expected costs, which is optimal under backorders. But an empty shelf that loses
    /// its sales sinks no further, so waiting would never tip the balance. To the extent that it is empty, doing
    /// nothing is compared with the mean cost of a period while the delivery is sold down.
    /// </summary>
    public bool FavoursHigher(double low, double high)
    {
        double meanDemand = projection.Outlook.ArrivalMean;
        double costOfHigh = Cost(high);
        bool outlastsPeriod = meanDemand > 0 && high > meanDemand;
        double emptiness = low == 0 && outlastsPeriod ? Math.Min(1, projection.ExpectedLostSales(0) / meanDemand) : 0;
        double costSellingDown = emptiness > 0 ? MeanCostBetween(meanDemand, high) : 0;
        return costOfHigh + emptiness * Math.Min(0, costSellingDown - costOfHigh) < Cost(low);
    }

    /// <summary>The arrival period's expected cost in holding costs, less what does not depend on the order.</summary>
    private double Cost(double quantity)
    {
        double lost = projection.ExpectedLostSales(projection.IsWhole ? Math.Round(quantity) : quantity);
        return quantity + (1 + costRatio) * lost;
    }

    private double MeanCostBetween(double from, double to)
    {
        double mean = 0;
        for (int i = 0; i < SellingDownPoints; i++)
            mean += Cost(from + (to - from) * (i + 0.5) / SellingDownPoints) / SellingDownPoints;
        return mean;
    }
}
