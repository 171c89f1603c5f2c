namespace SkuGrid.Inventory;

/// <summary>A policy's long-run averages.</summary>
/// <param name="Cost">Cost per period.</param>
/// <param name="CostHalfWidth">Half the width of the cost's 95% confidence interval; 0 where it is exact.</param>
/// <param name="FillRate">The share of demand served.</param>
/// <param name="NonStockout">The share of periods in which all demand is served.</param>
/// <param name="AverageStock">Units left at the end of a period.</param>
/// <param name="OrderCv">The standard deviation of orders over their mean.</param>
public sealed record Performance(
    double Cost,
    double CostHalfWidth,
    double FillRate,
    double NonStockout,
    double AverageStock,
    double OrderCv
)
{
    /// <summary>Whether the figures are computed, and not sampled.</summary>
    public bool IsExact { get; init; }

    /// <summary>
    /// The mean number of periods since the last stock-out, which is (E[T²]/E[T] − 1) / 2 for gaps T between them.
    /// </summary>
    internal double MeanTimeSinceStockout { get; init; }
}
