using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Ticks;

/// <summary>A SKU just after a tick. Its size does not grow with age.</summary>
internal sealed record SkuState
{
    public required PeriodCalendar Calendar { get; init; }

    /// <summary>The period last planned.</summary>
    public required Period Period { get; init; }

    public required int Attempt { get; init; }

    public required Item Item { get; init; }

    public required Shelf Shelf { get; init; }

    public required Pipeline Pipeline { get; init; }

    public required DemandFit Fit { get; init; }

    public required Customers Customers { get; init; }

    /// <summary>The tuning last used, kept so that the pool is asked again only when the fit has moved.</summary>
    public Tuning? Tuning { get; init; }

    public required Order Order { get; init; }

    /// <summary>Set where the tick left the quantity to the supplier's order, which gives it by an amendment.</summary>
    public LineOffer? Offer { get; init; }

    /// <summary>The latest period in which it could order.</summary>
    public Period? LastReview { get; init; }

    /// <summary>The latest before this period, from which a replan starts.</summary>
    public Period? ReviewBefore { get; init; }

    /// <summary>The latest period in which it could order, before the one being planned.</summary>
    public Period? LastReviewBefore(Period planning) => LastReview == planning ? ReviewBefore : LastReview;

    /// <summary>Whether an amendment changes an order that this state holds, and has not been taken in.</summary>
    public bool IsNews(Amendment amendment) => amendment.Id > Pipeline.LastAmendment && amendment.Period <= Period;

    /// <summary>Takes in changes to orders between two ticks.</summary>
    /// <param name="amendments">Oldest first; those already taken in are passed over.</param>
    /// <param name="record">One of its orders as it now stands on record.</param>
    public SkuState Amend(IEnumerable<Amendment> amendments, Order? record)
    {
        Order latest = record is not null && record.Date == Order.Date ? record : Order;
        return this with { Pipeline = Pipeline.Amend(amendments, Period), Order = latest };
    }
}
