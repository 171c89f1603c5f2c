using SkuGrid.Planning.Supply;

namespace SkuGrid.Storage;

/// <summary>The stored form of a <see cref="Supplier"/>'s settings.</summary>
internal sealed record StoredSupplier(
    string? LeadTime,
    string? LeadTimeSd,
    string? OrderDays,
    double? DeliveryCost,
    double? MinValue,
    double? FreeOver,
    double? TruckSize,
    int? MaxTrucks,
    bool? Approve
)
{
    public static StoredSupplier Of(Supplier supplier) =>
        new(
            supplier.LeadTime?.ToString(),
            supplier.LeadTimeSd?.ToString(),
            supplier.OrderDays is { } days ? StoredDays.Names(days) : null,
            supplier.DeliveryCost,
            supplier.MinValue,
            supplier.FreeOver,
            supplier.TruckSize,
            supplier.MaxTrucks,
            supplier.Approve
        );

    public Supplier ToSupplier(Account account) =>
        new(account)
        {
            LeadTime = StoredItem.DurationOf(LeadTime),
            LeadTimeSd = StoredItem.DurationOf(LeadTimeSd),
            OrderDays = OrderDays is null ? null : StoredDays.Days(OrderDays),
            DeliveryCost = DeliveryCost,
            MinValue = MinValue,
            FreeOver = FreeOver,
            TruckSize = TruckSize,
            MaxTrucks = MaxTrucks,
            Approve = Approve,
        };
}
