using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Ticks;

namespace SkuGrid.Storage;

/// <summary>The stored form of a <see cref="SkuState"/>.</summary>
internal sealed record StoredSkuState
{
    public required StoredCalendar Calendar { get; init; }

    public required int Period { get; init; }

    public required int Attempt { get; init; }

    public required StoredItem Item { get; init; }

    public required StoredShelf Shelf { get; init; }

    public required StoredPipeline Pipeline { get; init; }

    public required StoredFit Fit { get; init; }

    public StoredTuning? Tuning { get; init; }

    public required StoredOrder Order { get; init; }

    public int? LastReview { get; init; }

    public int? ReviewBefore { get; init; }

    public StoredCustomers? Continuous { get; init; }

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
            LastReview = LastReview.AsPeriod(),
            ReviewBefore = ReviewBefore.AsPeriod(),
            Customers = Continuous?.ToCustomers() ?? Customers.Unknown,
        };
}

internal sealed record StoredCustomers(int[]? Totals, int? LastSaleOrder)
{
    public static StoredCustomers Of(Customers customers) => new(customers.Totals, customers.LastSaleOrder?.Number);

    public Customers ToCustomers() => new(Totals, LastSaleOrder.AsPeriod());
}
