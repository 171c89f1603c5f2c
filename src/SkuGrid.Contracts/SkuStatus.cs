namespace SkuGrid.Contracts;

/// <summary>A SKU after a tick. Quantities are in units.</summary>
/// <param name="Sku">The item's code.</param>
/// <param name="Location">The location's code; empty where there is only one.</param>
/// <param name="Date">The first date of the period planned.</param>
/// <param name="OnHand">Stock at the end of the period before.</param>
/// <param name="Ordered">The order placed in this period.</param>
/// <param name="Forecast">Expected demand in the period when that order arrives.</param>
/// <param name="StockoutChance">The chance of losing sales in that period.</param>
/// <param name="InTransit">All orders on their way, this period's included.</param>
/// <param name="Due">The first date of the period when this period's order arrives.</param>
/// <param name="Policy">The policy that placed it.</param>
/// <param name="Target">That policy's parameter: a probability for FP3, otherwise a level.</param>
/// <param name="LeadTimeDemand">Expected demand before the order arrives.</param>
/// <param name="ProjectedStock">Expected stock when it arrives, without it.</param>
/// <param name="ForecastSd">The standard deviation of demand in the period of arrival.</param>
/// <param name="Reasons">Why the order is what it is, in plain words.</param>
[GenerateSerializer]
[Immutable]
[Alias("sku-status")]
public sealed record SkuStatus(
    [property: Id(0)] string Sku,
    [property: Id(1)] string Location,
    [property: Id(2)] DateOnly Date,
    [property: Id(3)] double OnHand,
    [property: Id(4)] double Ordered,
    [property: Id(5)] double Forecast,
    [property: Id(6)] double StockoutChance,
    [property: Id(7)] IReadOnlyList<Shipment> InTransit,
    [property: Id(8)] DateOnly Due,
    [property: Id(9)] string Policy,
    [property: Id(10)] double Target,
    [property: Id(11)] double LeadTimeDemand,
    [property: Id(12)] double ProjectedStock,
    [property: Id(13)] double ForecastSd,
    [property: Id(14)] string Reasons
)
{
    /// <summary>The part of <see cref="InTransit"/> that should have arrived already.</summary>
    [Id(15)]
    public double Overdue { get; init; }

    /// <summary>The policy's quantity, where a planner has overridden it.</summary>
    [Id(16)]
    public double? Proposed { get; init; }

    /// <summary>When that was done.</summary>
    [Id(17)]
    public DateTimeOffset? OverriddenAt { get; init; }
}
