using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Storage;

internal sealed record StoredPipeline(
    StoredOpenOrder[] Open,
    int? Since,
    StoredOpenOrder[] Before,
    int? ReceiptedSince,
    int Amended,
    int AmendedBefore,
    double GivenUp,
    StoredSettlement[]? Settled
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

internal readonly record struct StoredOpenOrder(
    int Due,
    double Quantity,
    int? Promised,
    double? Overcancelled,
    bool? IsUndated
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
            order.IsUndated ? true : null
        );

    private OpenOrder ToOrder() =>
        new(new(Due), Quantity)
        {
            Promised = Promised.AsPeriod(),
            Overcancelled = Overcancelled,
            IsUndated = IsUndated ?? false,
        };
}

internal sealed record StoredSettlement(StoredReceipt Receipt, StoredOpenOrder[]? Orders)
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
internal readonly record struct StoredReceipt(int Day, int Period, int Known, double Quantity)
{
    public static StoredReceipt Of(Receipt receipt) =>
        new(receipt.Day.DayNumber, receipt.Period.Number, receipt.Known.Number, receipt.Quantity);

    public Receipt ToReceipt() => new(DateOnly.FromDayNumber(Day), new(Period), new(Known), Quantity);
}
