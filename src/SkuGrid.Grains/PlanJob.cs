using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Input has been taken in, and this is the tick that goes with it.</summary>
/// <param name="Date">The first date of the period to plan.</param>
/// <param name="Period">The length of a period.</param>
/// <param name="Attempt">The attempt to start. Where the period is planned and is to stay so, it is the one that stands.</param>
/// <param name="Changed">Whether the input differed from what the store held.</param>
/// <param name="Warnings">What the sender should know.</param>
internal sealed record PlanTicket(DateOnly Date, PeriodKind Period, int Attempt, bool Changed, IReadOnlyList<string> Warnings);

internal sealed record PlanResult(DateOnly Date, PeriodKind Period, IReadOnlyList<Order> Orders, IReadOnlyList<Failure> Failures, IReadOnlyList<string> Warnings);

/// <summary>The daily job: takes in an input, ticks every SKU for the period, and collects the orders.</summary>
internal sealed class PlanJob(Database database, IGrainFactory grains)
{
    public async Task<PlanResult> RunAsync(Input input, PlanOptions options, Action<RunStatus> progress, CancellationToken cancellation)
    {
        // An interrupted tick ends on the input that it began with, before any other is taken in.
        Run? interrupted = await database.ReadAsync(session => session.UnfinishedRunAsync());
        if (interrupted is not null)
            await TickAsync(interrupted.Date, interrupted.Attempt, progress, cancellation);

        PlanTicket ticket = await TakeAsync(input, options);
        List<string> warnings = [.. ticket.Warnings];
        if (interrupted is not null && interrupted.Date != ticket.Date)
            warnings.Add($"The interrupted tick of {PeriodCalendar.Iso(interrupted.Date)} was finished first. Its orders count as placed; plan that --date again to get them.");
        if (await database.ReadAsync(session => session.RunAsync(ticket.Date)) is not { } earlier || earlier.Attempt < ticket.Attempt)
            await TickAsync(ticket.Date, ticket.Attempt, progress, cancellation);

        return await database.ReadAsync(async session => await session.RunAsync(ticket.Date) is { } run
            ? new PlanResult(ticket.Date, ticket.Period, await session.OrdersAsync(run.Period), await session.FailuresAsync(run.Period), warnings)
            : throw new InvalidOperationException("The run has gone."));
    }

    public async Task<PlanTicket> TakeAsync(Input input, PlanOptions options)
    {
        if (await Intake.TakeAsync(database, input, options, planning: true) is not ({ } calendar, { } period, bool changed, var amended))
            throw new InvalidOperationException("An intake for a plan has a period.");
        await grains.AmendAsync(amended);
        return await database.ReadAsync(async session =>
        {
            Run? earlier = await session.RunAsync(calendar.Start(period));
            Timeline timeline = await session.TimelineAsync();
            List<string> warnings = [.. input.Warnings.Distinct()];
            if (period < timeline.LatestPlanned)
            {
                warnings.Add($"{calendar.Name(period)} lies before the latest plan, of {calendar.Name(timeline.LatestPlanned.Value)}. These are the orders issued then."
                    + (changed ? " The input has changed since, and the changes were kept for the next plan." : ""));
            }
            else if (earlier is not null && !options.Replan && earlier.Revision != await session.RevisionAsync())
            {
                warnings.Add($"{calendar.Name(period)} was already planned, and the input has changed since. These are the orders issued then; --replan replaces them.");
            }

            if (await session.MissingSalesAsync(timeline, period) is [var first, ..] missing)
                warnings.Add($"No sales have arrived for {missing.Length} {calendar.Noun()}(s), from {calendar.Name(first)}. They count as unknown, not as zero, and can be sent later.");
            if (input.SalesDates.Count > 1 && input.SalesDates.Max is var last && input.SalesDates.Contains(last.AddDays(-1))
                && calendar.PeriodOf(last) == period - 1 && calendar.Start(period).DayNumber - last.DayNumber > 2)
            {
                warnings.Add($"The daily sales end on {PeriodCalendar.Iso(last)}, before their {calendar.Noun()} does. It is read as complete until the rest is sent.");
            }

            return new PlanTicket(calendar.Start(period), calendar.Kind, earlier is null ? 1 : earlier.Attempt + (options.Replan ? 1 : 0), changed, warnings);
        });
    }

    private async Task TickAsync(DateOnly date, int attempt, Action<RunStatus> progress, CancellationToken cancellation)
    {
        IRunGrain run = grains.GetRun(date);
        for (RunStatus? status = await run.Start(attempt); status is not null; status = await run.GetStatus())
        {
            progress(status);
            if (status.FinishedAt is not null)
                return;
            if (status.Stalled is { } cause)
                throw new StoreUnavailableException($"the tick cannot go on: {cause} Nothing is lost; the same command resumes it.");
            await Task.Delay(40, cancellation);
        }
    }
}
