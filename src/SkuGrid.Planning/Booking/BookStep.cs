using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>What has been heard of a SKU's orders.</summary>
/// <param name="Receipts">Some may have been booked already.</param>
/// <param name="Listed">The retailer's whole list of what is in transit; null where the SKU's own orders stand.</param>
/// <param name="Amendments">Changes to orders already placed, oldest first. Some may be known already.</param>
/// <param name="Closures">Those of the item's supplier.</param>
internal sealed record DeliveryNews(
    Receipt[] Receipts,
    OpenOrder[]? Listed,
    Amendment[] Amendments,
    SupplierClosure[] Closures
)
{
    /// <summary>At least this much is on its way, by a stock list that gives no dates; null without one.</summary>
    public double? Incoming { get; init; }

    /// <summary>By how many periods the supplier's orders are known to come late, at most.</summary>
    public int LongestDelay { get; init; }
}

/// <summary>What has been heard of a SKU's shelf.</summary>
/// <param name="Counts">Stock as it was counted.</param>
/// <param name="Sales">The periods just before the one being planned.</param>
/// <param name="UsualSales">What a period whose sales are missing is taken to have sold.</param>
internal sealed record ShelfNews(StockCount[] Counts, SalesSeries Sales, double UsualSales)
{
    /// <summary>The parts of the counts that have an expiry date.</summary>
    public CountedLot[] Lots { get; init; } = [];

    /// <summary>What staff have thrown away, in the periods of the sales.</summary>
    public DatedUnits[] Discarded { get; init; } = [];

    /// <summary>Whether the sales are those of another shelf, whose flags say nothing of this one's stock.</summary>
    public bool IsReplay { get; init; }

    /// <summary>Receipts, of which those from before the book tell the age of its first count.</summary>
    public IEnumerable<Arrival> Received { get; init; } = [];
}

/// <summary>A SKU's stock and its orders on their way, as booked for a period.</summary>
internal sealed record Books(Period Period, Shelf Shelf, Pipeline Pipeline);

/// <param name="Now">The SKU and the period to plan.</param>
/// <param name="Before">The books after the last tick; null before the first.</param>
/// <param name="Deliveries">News of orders.</param>
/// <param name="Shelf">News of the shelf.</param>
internal sealed record BookInput(SkuPeriod Now, Books? Before, DeliveryNews Deliveries, ShelfNews Shelf);

/// <summary>The first step of a tick: what arrived, and what sold?</summary>
internal static class BookStep
{
    public static Books Run(BookInput input)
    {
        (Pipeline pipeline, List<Arrival> arrivals) = PipelineBooking.Advance(
            input.Now,
            input.Before,
            input.Deliveries
        );
        Shelf before = input.Before?.Shelf ?? Shelf.Empty;
        Shelf shelf = ShelfBooking.Advance(input.Now, before, pipeline.PreviousTick, arrivals, input.Shelf);
        return new(input.Now.Period, shelf, pipeline);
    }
}
