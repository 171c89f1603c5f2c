using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>A row of suppliers.csv. With an empty location it speaks for all. A setting that is null does not apply.</summary>
internal sealed record Supplier(Account Account)
{
    public Duration? LeadTime { get; init; }

    public Duration? LeadTimeSd { get; init; }

    public OrderDays? OrderDays { get; init; }

    public double? DeliveryCost { get; init; }

    public double? MinValue { get; init; }

    public double? FreeOver { get; init; }

    public double? TruckSize { get; init; }

    public int? MaxTrucks { get; init; }

    /// <summary>Whether its orders are drafts until they are approved.</summary>
    public bool? Approve { get; init; }

    public SupplierTerms Terms() =>
        new(DeliveryCost ?? 0, MinValue ?? 0, FreeOver ?? 0, TruckSize ?? 0, MaxTrucks ?? 0);

    /// <summary>These settings, with those of the row for all locations where they say nothing.</summary>
    public Supplier Over(Supplier general) =>
        new(Account)
        {
            LeadTime = LeadTime ?? general.LeadTime,
            LeadTimeSd = LeadTimeSd ?? general.LeadTimeSd,
            OrderDays = OrderDays ?? general.OrderDays,
            DeliveryCost = DeliveryCost ?? general.DeliveryCost,
            MinValue = MinValue ?? general.MinValue,
            FreeOver = FreeOver ?? general.FreeOver,
            TruckSize = TruckSize ?? general.TruckSize,
            MaxTrucks = MaxTrucks ?? general.MaxTrucks,
            Approve = Approve ?? general.Approve,
        };
}
