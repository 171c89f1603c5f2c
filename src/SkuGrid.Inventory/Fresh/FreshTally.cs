namespace SkuGrid.Inventory.Fresh;

/// <summary>What happens in a period of a <see cref="FreshSystem"/>, or the sum or mean of several.</summary>
/// <param name="Held">The units kept at its end.</param>
/// <param name="Lost">The demand not served.</param>
/// <param name="Wasted">The units thrown away.</param>
/// <param name="Stockouts">1 if any demand is lost.</param>
/// <param name="Orders">1 if an order is placed.</param>
/// <param name="Ordered">Its units.</param>
/// <param name="OrderedSquared">Their square.</param>
internal readonly record struct FreshTally(
    double Held,
    double Lost,
    double Wasted,
    double Stockouts,
    double Orders,
    double Ordered,
    double OrderedSquared
)
{
    public FreshTally Plus(FreshTally other, double weight) =>
        new(
            Held + weight * other.Held,
            Lost + weight * other.Lost,
            Wasted + weight * other.Wasted,
            Stockouts + weight * other.Stockouts,
            Orders + weight * other.Orders,
            Ordered + weight * other.Ordered,
            OrderedSquared + weight * other.OrderedSquared
        );

    public double CostAt(FreshCosts costs) =>
        costs.Holding * Held + costs.LostSale * Lost + costs.Waste * Wasted + costs.Order * Orders;
}

/// <summary>A rule's long-run averages.</summary>
/// <param name="Performance">Its cost includes that of waste.</param>
/// <param name="Waste">The units thrown away in a period.</param>
internal sealed record FreshRun(Performance Performance, double Waste)
{
    /// <param name="system">The item.</param>
    /// <param name="mean">The average period.</param>
    /// <param name="halfWidth">That of the cost's confidence interval; null where it is exact.</param>
    public static FreshRun Of(FreshSystem system, FreshTally mean, double? halfWidth)
    {
        double orderSd = Math.Sqrt(Math.Max(0, mean.OrderedSquared - mean.Ordered * mean.Ordered));
        var performance = new Performance(
            mean.CostAt(system.Costs),
            halfWidth ?? 0,
            FillRate: Math.Max(0, 1 - mean.Lost / system.Demand.Total.Mean),
            NonStockout: 1 - mean.Stockouts,
            AverageStock: mean.Held,
            OrderCv: mean.Ordered > 0 ? orderSd / mean.Ordered : 0
        )
        {
            IsExact = halfWidth is null,
        };
        return new(performance, mean.Wasted);
    }
}
