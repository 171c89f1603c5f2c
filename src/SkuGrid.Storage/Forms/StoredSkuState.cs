using MessagePack;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Ticks;

namespace SkuGrid.Storage;

/// <summary>The stored form of a <see cref="SkuState"/>.</summary>
[MessagePackObject]
internal sealed record StoredSkuState
{
    [Key(0)]
    public required StoredCalendar Calendar { get; init; }

    [Key(1)]
    public required int Period { get; init; }

    [Key(2)]
    public required int Attempt { get; init; }

    [Key(3)]
    public required StoredItem Item { get; init; }

    [Key(4)]
    public required StoredShelf Shelf { get; init; }

    [Key(5)]
    public required StoredPipeline Pipeline { get; init; }

    [Key(6)]
    public required StoredFit Fit { get; init; }

    [Key(7)]
    public StoredTuning? Tuning { get; init; }

    [Key(8)]
    public required StoredOrder Order { get; init; }

    [Key(9)]
    public int? LastReview { get; init; }

    [Key(10)]
    public int? ReviewBefore { get; init; }

    [Key(11)]
    public StoredCustomers? Continuous { get; init; }

    [Key(12)]
    public StoredOffer? Offer { get; init; }

    public static StoredSkuState Of(SkuState state) =>
        new()
        {
            Calendar = StoredCalendar.Of(state.Calendar),
            Period = state.Period.Number,
            Attempt = state.Attempt,
            Item = StoredItem.Of(state.Item),
            Shelf = StoredShelf.Of(state.Shelf),
            Pipeline = StoredPipeline.Of(state.Pipeline),
            Fit = StoredFit.Of(state.Fit),
            Tuning = state.Tuning is null ? null : StoredTuning.Of(state.Tuning),
            Order = StoredOrder.Of(state.Order),
            Offer = state.Offer is null ? null : StoredOffer.Of(state.Offer),
            LastReview = state.LastReview?.Number,
            ReviewBefore = state.ReviewBefore?.Number,
            Continuous = state.Customers == Customers.Unknown ? null : StoredCustomers.Of(state.Customers),
        };

    public SkuState ToState() =>
        new()
        {
            Calendar = Calendar.ToCalendar(),
            Period = new(Period),
            Attempt = Attempt,
            Item = Item.ToItem(),
            Shelf = Shelf.ToShelf(),
            Pipeline = Pipeline.ToPipeline(),
            Fit = Fit.ToFit(),
            Tuning = Tuning?.ToTuning(),
            Order = Order.ToOrder(),
            Offer = Offer?.ToOffer(),
            LastReview = LastReview.AsPeriod(),
            ReviewBefore = ReviewBefore.AsPeriod(),
            Customers = Continuous?.ToCustomers() ?? Customers.Unknown,
        };
}

[MessagePackObject]
internal sealed record StoredCustomers([property: Key(0)] int[]? Totals, [property: Key(1)] int? LastSaleOrder)
{
    public static StoredCustomers Of(Customers customers) => new(customers.Totals, customers.LastSaleOrder?.Number);

    public Customers ToCustomers() => new(Totals, LastSaleOrder.AsPeriod());
}
