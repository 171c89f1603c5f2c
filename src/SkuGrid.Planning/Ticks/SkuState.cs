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
    public required Tuning? Tuning { get; init; }

    public required Order Order { get; init; }
}

/// <summary>The safety factor tuned for a <see cref="TuningKey"/>.</summary>
internal sealed record Tuning(string Key, double Safety);
