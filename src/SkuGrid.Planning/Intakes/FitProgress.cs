using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>How far one SKU's fit has got, which decides the sales that its next tick must be given.</summary>
/// <param name="Listed">The period of its first row of sales.</param>
/// <param name="Planned">Its last tick.</param>
/// <param name="Invalidated">Whether its past has been corrected since.</param>
/// <param name="PoolVersion">The pool that it was fitted with.</param>
internal readonly record struct FitProgress(Period? Listed, Period? Planned, bool Invalidated, string? PoolVersion)
{
    /// <summary>Whether it borrows another SKU's demand, which reaches back before its own first row.</summary>
    public bool Borrows { get; init; }

    /// <summary>A replan starts again too, since the attempt before has taken in the last sales.</summary>
    public bool NeedsRefit(string currentPool, int attempt) => Invalidated || PoolVersion != currentPool || attempt > 1;

    /// <summary>The first period of sales to read for the tick of a period.</summary>
    public Period HistoryStart(Period period, HistoryWindow window, bool refit)
    {
        if (!refit && Planned is { } planned)
            return planned;

        // A refit reads the pool's window, and at least the periods in the SKU's stock book.
        Period firstFitted = Borrows ? window.From : Period.Later(Listed ?? period, window.From);
        Period firstBooked = (Planned ?? period) - Shelf.Periods;
        return Period.Earlier(firstFitted, firstBooked);
    }
}
