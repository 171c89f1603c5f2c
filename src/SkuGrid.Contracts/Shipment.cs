namespace SkuGrid.Contracts;

/// <summary>An order on its way.</summary>
/// <param name="Due">The first date of the period in which it is due.</param>
/// <param name="Quantity">Units.</param>
[GenerateSerializer]
[Immutable]
[Alias("shipment")]
public sealed record Shipment([property: Id(0)] DateOnly Due, [property: Id(1)] double Quantity);
