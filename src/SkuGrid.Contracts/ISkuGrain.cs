using Orleans.Concurrency;

namespace SkuGrid.Contracts;

/// <summary>One item at one location. Get it with <see cref="GrainFactoryExtensions.GetSku"/>.</summary>
[Alias("sku")]
public interface ISkuGrain : IGrainWithStringKey
{
    /// <summary>The SKU as its latest tick left it; null if it has never been ticked.</summary>
    [Alias("status")]
    [AlwaysInterleave]
    Task<SkuStatus?> GetStatus();
}

/// <summary>A SKU after a tick. Quantities are in units.</summary>
/// <param name="Sku">The item's code.</param>
/// <param name="Location">The location's code; empty where there is only one.</param>
/// <param name="Date">The first date of the period planned.</param>
/// <param name="OnHand">Stock at the end of the period before.</param>
/// <param name="Ordered">The order placed in this period.</param>
/// <param name="Forecast">Expected demand in the period when that order arrives.</param>
/// <param name="StockoutChance">The chance of losing sales in that period.</param>
/// <param name="InTransit">All orders on their way, this period's included.</param>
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
    [property: Id(7)] IReadOnlyList<Shipment> InTransit);

/// <summary>An order on its way.</summary>
/// <param name="Due">The first date of the period in which it is due.</param>
/// <param name="Quantity">Units.</param>
[GenerateSerializer]
[Immutable]
[Alias("shipment")]
public sealed record Shipment([property: Id(0)] DateOnly Due, [property: Id(1)] double Quantity);
