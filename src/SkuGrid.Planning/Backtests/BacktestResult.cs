using System.Text.Json.Serialization;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Ticks;

namespace SkuGrid.Planning.Backtests;

/// <summary>How one policy did over the counted periods, summed over all SKUs.</summary>
/// <param name="Policy">Its name; "mixed" where the items' own policies differ.</param>
/// <param name="HoldingCost">The cost of what was left at the ends of periods.</param>
/// <param name="LostSaleCost">The cost of demand not served. Items with a service target have none.</param>
/// <param name="FillRate">The share of demand served.</param>
/// <param name="AverageStock">Units left at the end of a period, all SKUs together.</param>
/// <param name="OrderCv">The sum of the SKUs' standard deviations of orders, over the sum of their means.</param>
internal sealed record BacktestResult(
    string Policy,
    double HoldingCost,
    double LostSaleCost,
    double FillRate,
    double AverageStock,
    double OrderCv
)
{
    public double Cost => HoldingCost + LostSaleCost + BackorderCost + OrderCost + DeliveryCost + WasteCost;

    /// <summary>The cost of the backlog at the ends of periods.</summary>
    public double BackorderCost { get; init; }

    /// <summary>The fixed cost of the orders placed.</summary>
    public double OrderCost { get; init; }

    /// <summary>What the suppliers charged for their deliveries.</summary>
    public double DeliveryCost { get; init; }

    /// <summary>The cost of what expired.</summary>
    public double WasteCost { get; init; }

    /// <summary>Its units.</summary>
    public double Waste { get; init; }

    /// <summary>The share of the SKUs' periods in which all demand was served.</summary>
    public double NonStockout { get; init; }

    /// <summary>Null under a rule of thumb, which makes no forecast of its own.</summary>
    public ForecastAccuracy? Forecast { get; init; }

    /// <summary>For the textbook rule at its best z, that z.</summary>
    public double? Z { get; init; }

    /// <summary>How many orders another policy placed, since the one named could not hold the problem.</summary>
    [JsonIgnore]
    public int StoodIn { get; init; }

    [JsonIgnore]
    public double[] CostByPeriod { get; init; } = [];

    /// <summary>Each SKU's totals.</summary>
    [JsonIgnore]
    public IReadOnlyList<ReplayShelf> Shelves { get; init; } = [];

    /// <summary>Every order of every period, where they were asked for.</summary>
    [JsonIgnore]
    public IReadOnlyList<Order> Orders { get; init; } = [];

    /// <summary>Each SKU after its last tick; null under a rule of thumb.</summary>
    [JsonIgnore]
    public IReadOnlyList<SkuState?> States { get; init; } = [];
}
