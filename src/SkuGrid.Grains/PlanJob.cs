using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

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

        IntakeResult intake = await Intake.TakeAsync(database, input, options);
        DateOnly date = intake.Calendar.Start(intake.Period);
        if (interrupted is not null && interrupted.Date != date)
            input.Warnings.Add($"The interrupted tick of {PeriodCalendar.Iso(interrupted.Date)} was finished first. Its orders count as placed; plan that --date again to get them.");

        Run? earlier = await database.ReadAsync(session => session.RunAsync(date));
        if (earlier is null || options.Replan)
            await TickAsync(date, (earlier?.Attempt ?? 0) + 1, progress, cancellation);

        return await database.ReadAsync(async session =>
        {
            input.Warnings.AddRange(await WarningsAsync(session, input, intake, options.Replan ? null : earlier));
            return new PlanResult(date, intake.Calendar.Kind, await session.OrdersAsync(intake.Period), await session.FailuresAsync(intake.Period), input.Warnings);
        });
    }

    private static async Task<List<string>> WarningsAsync(Session session, Input input, IntakeResult intake, Run? earlier)
    {
        (PeriodCalendar calendar, int period, bool changed) = intake;
        Timeline timeline = await session.TimelineAsync();
        List<string> warnings = [];
        if (earlier is not null && period < timeline.LatestPlanned)
        {
            warnings.Add($"{calendar.Name(period)} lies before the latest plan, of {calendar.Name(timeline.LatestPlanned.Value)}. These are the orders issued then."
                + (changed ? " The input has changed since, and the changes were kept for the next plan." : ""));
        }
        else if (earlier is not null && earlier.Revision != await session.RevisionAsync())
        {
            warnings.Add($"{calendar.Name(period)} was already planned, and the input has changed since. These are the orders issued then; --replan replaces them.");
        }

        HashSet<int> arrived = await session.SalesPeriodsAsync();
        int since = timeline.Planned.Where(planned => planned < period).DefaultIfEmpty(timeline.LastSales ?? period).Max();
        if (Enumerable.Range(since, Math.Max(0, period - since)).Except(arrived).ToArray() is [var first, ..] missing)
            warnings.Add($"No sales have arrived for {missing.Length} {calendar.Noun()}(s), from {calendar.Name(first)}. They count as unknown, not as zero, and can be sent later.");

        DateOnly last = input.SalesDates.Max;
        if (input.SalesDates.Contains(last.AddDays(last.DayNumber > 0 ? -1 : 1)) && calendar.PeriodOf(last) == period - 1 && calendar.Start(period).DayNumber - last.DayNumber > 2)
            warnings.Add($"The daily sales end on {PeriodCalendar.Iso(last)}, before their {calendar.Noun()} does. It is read as complete until the rest is sent.");
        return warnings;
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
