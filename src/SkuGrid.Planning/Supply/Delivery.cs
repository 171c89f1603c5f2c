namespace SkuGrid.Planning.Supply;

/// <summary>An order on its way, or goods received, with the date.</summary>
internal readonly record struct Delivery(DateOnly Due, double Quantity)
{
    /// <summary>The purchase order that it names.</summary>
    public PurchaseNumber? PurchaseOrder { get; init; }

    /// <summary>The day on which it was ordered, where that is told.</summary>
    public DateOnly? Ordered { get; init; }

    public DateOnly? OrderedOn() => PurchaseOrder?.Date ?? Ordered;
}
