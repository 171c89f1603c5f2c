using MessagePack;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Storage;

[MessagePackObject]
internal sealed record StoredPipeline(
    [property: Key(0)] StoredOpenOrder[] Open,
    [property: Key(1)] int? Since,
    [property: Key(2)] StoredOpenOrder[] Before,
    [property: Key(3)] int? ReceiptedSince,
    [property: Key(4)] int Amended,
    [property: Key(5)] int AmendedBefore,
    [property: Key(6)] double GivenUp,
    [property: Key(7)] StoredSettlement[]? Settled
)
{
    public static StoredPipeline Of(Pipeline pipeline) =>
        new(
            Open: StoredOpenOrder.Of(pipeline.Open),
            Since: pipeline.PreviousTick?.Number,
            Before: StoredOpenOrder.Of(pipeline.OpenBefore),
            ReceiptedSince: pipeline.ReceiptedSince?.Number,
            Amended: pipeline.LastAmendment,
            AmendedBefore: pipeline.LastAmendmentBefore,
            GivenUp: pipeline.GivenUp,
            Settled: pipeline.Settled.Length == 0 ? null : Array.ConvertAll(pipeline.Settled, StoredSettlement.Of)
        );

    public Pipeline ToPipeline() =>
        new()
        {
            Open = StoredOpenOrder.ToOrders(Open),
            PreviousTick = Since.AsPeriod(),
            OpenBefore = StoredOpenOrder.ToOrders(Before),
            ReceiptedSince = ReceiptedSince.AsPeriod(),
            LastAmendment = Amended,
            LastAmendmentBefore = AmendedBefore,
            GivenUp = GivenUp,
            Settled = Array.ConvertAll(Settled ?? [], settlement => settlement.ToSettlement()),
        };
}

[MessagePackObject]
internal readonly record struct StoredOpenOrder(
    [property: Key(0)] int Due,
    [property: Key(1)] double Quantity,
    [property: Key(2)] int? Promised,
    [property: Key(3)] double? Overcancelled,
    [property: Key(4)] bool? IsUndated,
    [property: Key(5)] int? Placed
)
{
    public static StoredOpenOrder[] Of(OpenOrder[] orders) => Array.ConvertAll(orders, Of);

    public static OpenOrder[] ToOrders(StoredOpenOrder[] stored) => Array.ConvertAll(stored, order => order.ToOrder());

    private static StoredOpenOrder Of(OpenOrder order) =>
        new(
            order.Due.Number,
            order.Quantity,
            order.Promised?.Number,
            order.Overcancelled,
            order.IsUndated ? true : null,
            order.Placed?.Number
        );

    private OpenOrder ToOrder() =>
        new(new(Due), Quantity)
        {
            Promised = Promised.AsPeriod(),
            Overcancelled = Overcancelled,
            IsUndated = IsUndated ?? false,
            Placed = Placed.AsPeriod(),
        };
}

[MessagePackObject]
internal sealed record StoredSettlement(
    [property: Key(0)] StoredReceipt Receipt,
    [property: Key(1)] StoredOpenOrder[]? Orders
)
{
    public static StoredSettlement Of(Settlement settlement) =>
        new(
            StoredReceipt.Of(settlement.Receipt),
            settlement.Orders is null ? null : StoredOpenOrder.Of(settlement.Orders)
        );

    public Settlement ToSettlement() =>
        new(Receipt.ToReceipt(), Orders is null ? null : StoredOpenOrder.ToOrders(Orders));
}

/// <summary>Its day is counted from 0001-01-01.</summary>
[MessagePackObject]
internal readonly record struct StoredReceipt(
    [property: Key(0)] int Day,
    [property: Key(1)] int Period,
    [property: Key(2)] int Known,
    [property: Key(3)] double Quantity,
    [property: Key(4)] StoredShare[]? Named
)
{
    public static StoredReceipt Of(Receipt receipt) =>
        new(
            receipt.Day.DayNumber,
            receipt.Period.Number,
            receipt.Known.Number,
            receipt.Quantity,
            receipt
                .Named?.Select(share => new StoredShare(share.Placed.Number, share.Due.Number, share.Quantity))
                .ToArray()
        );

    public Receipt ToReceipt() =>
        new(DateOnly.FromDayNumber(Day), new(Period), new(Known), Quantity)
        {
            Named = Named?.Select(share => new NamedShare(new(share.Placed), new(share.Due), share.Quantity)).ToArray(),
        };
}

[MessagePackObject]
internal readonly record struct StoredShare(
    [property: Key(0)] int Placed,
    [property: Key(1)] int Due,
    [property: Key(2)] double Quantity
);
