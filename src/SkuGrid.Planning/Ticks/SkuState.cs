namespace SkuGrid.Planning;

/// <summary>A SKU just after a tick. Its size does not grow with age.</summary>
internal sealed record SkuState
{
    public required PeriodCalendar Calendar { get; init; }

    /// <summary>The period last planned.</summary>
    public required int Period { get; init; }

    public required int Attempt { get; init; }

    public required Item Item { get; init; }

    public required Shelf Shelf { get; init; }

    public required Pipeline Pipeline { get; init; }

    public required DemandFit Fit { get; init; }

    /// <summary>The tuning last used, kept so that the pool is asked again only when the fit has moved.</summary>
    public Tuning? Tuning { get; init; }

    public required Order Order { get; init; }

    /// <summary>The latest period in which it could order.</summary>
    public int? LastReview { get; init; }

    /// <summary>The latest before this period, from which a replan starts.</summary>
    public int? ReviewBefore { get; init; }

    public ContinuousReview? Continuous { get; init; }

    /// <summary>Takes in changes to orders between two ticks.</summary>
    /// <param name="amendments">Oldest first; those already taken in are passed over.</param>
    /// <param name="record">One of its orders as it now stands on record.</param>
    public SkuState Amend(IEnumerable<Amendment> amendments, Order? record) =>
        this with { Pipeline = Pipeline.Amend(amendments, Period), Order = record?.Date == Order.Date ? record : Order };
}
