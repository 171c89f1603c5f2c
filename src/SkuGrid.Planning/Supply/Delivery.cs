namespace SkuGrid.Planning.Supply;

/// <summary>An order on its way, or goods received, with the date.</summary>
internal readonly record struct Delivery(DateOnly Due, double Quantity);
