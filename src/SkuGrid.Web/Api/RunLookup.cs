using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>Finds the run that a request or a page is about.</summary>
internal static class RunLookup
{
    public static async Task<Run?> LatestAsync(Session session)
    {
        List<Run> newest = await session.RunsAsync(1);
        return newest.SingleOrDefault();
    }

    /// <summary>The run of the period that holds the date.</summary>
    public static async Task<Run> FindAsync(Session session, DateOnly date)
    {
        Run? run = null;
        PeriodCalendar? calendar = await session.CalendarAsync();
        if (calendar is not null && date.Year > 1)
            run = await session.RunAsync(calendar.Start(calendar.PeriodOf(date)));

        return run ?? throw NotFound($"No tick is on record for {PeriodCalendar.Iso(date)}.");
    }

    /// <summary>
    /// The run of a date, or else the latest. It must have ended, since part of a period's orders must never pass for
    /// all of them.
    /// </summary>
    public static async Task<Run> FinishedAsync(Session session, DateOnly? date)
    {
        Run? run = date is { } given ? await FindAsync(session, given) : await LatestAsync(session);
        if (run is null)
            throw NotFound("No period has been ticked yet.");
        if (run.FinishedAt is null)
            throw new RunInProgressException(run.Date);

        return run;
    }

    private static RefusalException NotFound(string message) => new(StatusCodes.Status404NotFound, message);
}
