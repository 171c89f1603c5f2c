using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Formats;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Purchasing;

/// <summary>One line of a purchase order.</summary>
/// <param name="Sku">The shop's code.</param>
/// <param name="Name">What the shop calls the product.</param>
/// <param name="SupplierCode">What the supplier calls it.</param>
/// <param name="Quantity">Units.</param>
/// <param name="PackSize">The units in a pack.</param>
/// <param name="Packs">The quantity in packs.</param>
/// <param name="UnitCost">What a unit costs.</param>
/// <param name="Value">What the line costs.</param>
/// <param name="Due">When it is to arrive.</param>
/// <param name="Received">The units that have come.</param>
/// <param name="Notes">What is out of the ordinary about it. They are for the buyer.</param>
internal sealed record PurchaseLine(
    string Sku,
    string? Name,
    string? SupplierCode,
    double Quantity,
    double? PackSize,
    double? Packs,
    double? UnitCost,
    double? Value,
    DateOnly Due,
    double Received,
    string Notes
)
{
    private const int PackDecimals = 3;

    /// <summary>A line that was cancelled is shown as it stood.</summary>
    public static PurchaseLine Of(Order order, double received)
    {
        Order placed = order with { Quantity = order.Cancelled ?? order.Quantity };
        return new(
            order.Sku,
            order.Name,
            order.SupplierCode,
            placed.Quantity,
            order.PackSize,
            order.PackSize is { } size ? Math.Round(placed.Quantity / size, PackDecimals) : null,
            order.UnitCost,
            placed.Value,
            order.Due,
            received,
            string.Join(' ', Explanation.Notes(order))
        );
    }
}

/// <summary>All that one supplier is to deliver to one location, of one period's orders.</summary>
internal sealed record PurchaseOrder
{
    private const int MoneyDecimals = 2;

    /// <summary>It never changes.</summary>
    public required string Number { get; init; }

    public required DateOnly Date { get; init; }

    public required string Supplier { get; init; }

    public required string Location { get; init; }

    public required PurchaseState State { get; init; }

    /// <summary>When its last line is to arrive.</summary>
    public required DateOnly Due { get; init; }

    public required int LineCount { get; init; }

    /// <summary>Of the lines that have a unit cost.</summary>
    public required double Value { get; init; }

    public double DeliveryCost { get; init; }

    /// <summary>The supplier's minimum, if it has one.</summary>
    public double? MinValue { get; init; }

    public bool MeetsMinimum { get; init; }

    /// <summary>How much more would make the delivery free, where any would.</summary>
    public double? ToFreeDelivery { get; init; }

    /// <summary>The trucks that it takes, where they have a size.</summary>
    public int? Trucks { get; init; }

    /// <summary>The share of their room that it fills.</summary>
    public double? TruckFill { get; init; }

    /// <summary>Whether it takes no more trucks than are allowed.</summary>
    public bool FitsTrucks { get; init; }

    /// <summary>Who approved, cancelled or closed it.</summary>
    public string? DecidedBy { get; init; }

    public DateTimeOffset? DecidedAt { get; init; }

    /// <summary>The shop's currency, if it has set one. Left out of lists.</summary>
    public string? Currency { get; init; }

    /// <summary>How the shop writes numbers, unless as 1,234.56. Left out of lists.</summary>
    public string? Numbers { get; init; }

    /// <summary>Left out of lists.</summary>
    public PurchaseLine[]? Lines { get; init; }

    /// <summary>The order with how its load stands against its supplier's terms.</summary>
    public PurchaseOrder Under(SupplierTerms terms, double size)
    {
        const int FillDecimals = 3;
        bool hasTrucks = terms.TruckSize > 0;
        bool couldBeFree = terms is { FreeOver: > 0, DeliveryCost: > 0 } && !terms.IsFree(Value);
        return this with
        {
            Value = Math.Round(Value, MoneyDecimals),
            DeliveryCost = terms.CostOf(new(Value, size)),
            MinValue = terms.MinValue > 0 ? terms.MinValue : null,
            MeetsMinimum = terms.MeetsMinimum(Value),
            ToFreeDelivery = couldBeFree ? Math.Round(terms.FreeOver - Value, MoneyDecimals) : null,
            Trucks = hasTrucks ? terms.Trucks(size) : null,
            TruckFill = hasTrucks ? Math.Round(size / terms.TruckSize / terms.Trucks(size), FillDecimals) : null,
            FitsTrucks = terms.Fits(size),
        };
    }

    /// <summary>Whether any of it is still to come.</summary>
    public bool IsOpen() => State is not (PurchaseState.Closed or PurchaseState.Cancelled);

    public PurchaseOrder In(ShopFormat shop) =>
        this with
        {
            Currency = shop.Currency.Length > 0 ? shop.Currency : null,
            Numbers = shop.Numbers == ShopFormat.Plain.Numbers ? null : shop.Numbers.Example,
        };

    public ShopFormat Format() => ShopFormat.Parse(Currency ?? "", Numbers ?? "");

    /// <summary>Whether it counts as placed only because its supplier needs no approval.</summary>
    public bool NeedsSending() => State == PurchaseState.Approved && DecidedBy is null;

    public bool AwaitsDelivery() => State is PurchaseState.Approved or PurchaseState.PartReceived;

    public Account Account() => new(Supplier, Location);
}
