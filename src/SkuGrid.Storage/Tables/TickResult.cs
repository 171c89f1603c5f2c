using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Explaining;

namespace SkuGrid.Storage;

/// <summary>What a SKU's tick gave: an order, or the reason that there is none.</summary>
internal sealed record TickResult(Order? Order, string? Failure)
{
    /// <summary>The write of the grain's state that holds the order.</summary>
    public StateVersion? Saved { get; init; }

    /// <summary>The receipts that it has booked, with the orders that it took them to be for.</summary>
    public Settlement[] Settled { get; init; } = [];
}

/// <summary>A SKU with the result of its tick.</summary>
internal readonly record struct TickedSku(SkuRow Sku, TickResult Result)
{
    public bool Failed => Result.Order is null;

    /// <summary>The order that goes on record. An inactive SKU is ticked too, but has none.</summary>
    public Order? IssuedOrder => Sku.Item.Active ? Result.Order : null;
}
