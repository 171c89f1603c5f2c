namespace SkuGrid.Planning;

/// <summary>Stock counted at the start of a period, before its arrivals.</summary>
internal readonly record struct StockCount(int Period, double OnHand);

/// <summary>All that one SKU's tick needs besides its own state.</summary>
internal sealed record TickInput
{
    public required PeriodCalendar Calendar { get; init; }

    public required int Period { get; init; }

    /// <summary>1 for the first plan of the period, and one more for each replan.</summary>
    public int Attempt { get; init; } = 1;

    public required Item Item { get; init; }

    public required Prior Prior { get; init; }

    /// <summary>The periods just before <see cref="Period"/>: those since the last tick, or the whole history for a refit.</summary>
    public Observation[] History { get; init; } = [];

    /// <summary>Whether the fit starts again from <see cref="History"/>, as it must after a correction or when the pool has changed.</summary>
    public bool Refit { get; init; }

    public StockCount[] Counts { get; init; } = [];

    public Receipt[] Receipts { get; init; } = [];

    /// <summary>The whole truth on what is in transit; null where the SKU's own orders stand.</summary>
    public OpenOrder[]? OpenOrders { get; init; }

    /// <summary>The retailer's forecasts, in order.</summary>
    public Forecast[] Forecasts { get; init; } = [];

    /// <summary>The coming periods in which the location will be shut.</summary>
    public int[] Shut { get; init; } = [];

    public int HistoryStart() => Period - History.Length;
}
