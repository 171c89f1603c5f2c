using SkuGrid.Contracts;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Input has been taken in, and this is the tick that goes with it.</summary>
/// <param name="Date">The first date of the period to plan.</param>
/// <param name="Period">The length of a period.</param>
/// <param name="Attempt">
/// The attempt to start. Where the period is planned and is to stay so, it is the one that stands.
/// </param>
/// <param name="Changed">Whether the input differed from what the store held.</param>
/// <param name="Warnings">What the sender should know.</param>
internal sealed record PlanTicket(
    DateOnly Date,
    PeriodKind Period,
    int Attempt,
    bool Changed,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>What was understood and assumed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

internal sealed record PlanResult(
    DateOnly Date,
    PeriodKind Period,
    IReadOnlyList<Order> Orders,
    IReadOnlyList<Failure> Failures,
    IReadOnlyList<string> Warnings
)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Without their lines.</summary>
    public IReadOnlyList<PurchaseOrder> PurchaseOrders { get; init; } = [];
}

/// <summary>The daily job: takes in an input, ticks every SKU for the period, and collects the orders.</summary>
internal sealed class PlanJob(Database database, IGrainFactory grains)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(40);

    /// <summary>Told of the SKUs whose sales have been stored.</summary>
    public ReportProgress? Storing { get; init; }

    public async Task<PlanResult> RunAsync(
        Input input,
        PlanOptions options,
        Action<RunStatus> progress,
        CancellationToken cancellation
    )
    {
        // An interrupted tick ends on the input that it began with, before any other is taken in.
        Run? interrupted = await database.ReadAsync(session => session.UnfinishedRunAsync(), cancellation);
        if (interrupted is not null)
            await FollowAsync(interrupted.Date, progress, cancellation);

        PlanTicket ticket = await TakeAsync(input, options);
        List<string> warnings = [.. ticket.Warnings];
        if (interrupted is not null && interrupted.Date != ticket.Date)
            warnings.Add(PlanWarnings.InterruptedTick(interrupted.Date));

        Run? earlier = await database.ReadAsync(session => session.RunAsync(ticket.Date), cancellation);
        if (earlier is null || earlier.Attempt < ticket.Attempt)
        {
            var signature = new Signature(options.Actor, database.Time.GetUtcNow());
            await database.WriteAsync(session =>
                session.BeginRunAsync(ticket.Date, ticket.Attempt, signature, options.Budget)
            );
            await FollowAsync(ticket.Date, progress, cancellation);
        }

        return await database.AskAsync(session => ResultAsync(session, ticket, warnings), cancellation);
    }

    public async Task<PlanTicket> TakeAsync(Input input, PlanOptions options)
    {
        IntakeResult taken = await Intake.TakeAsync(database, input, options, planning: true, Storing);
        await grains.AmendAsync(taken.Amended);
        return await database.ReadAsync(session => TicketAsync(session, input, options, taken));
    }

    /// <summary>What in a finished run's orders needs a look.</summary>
    public static async Task<string[]> WarningsAsync(Session session, Run run, IReadOnlyList<Order> orders)
    {
        List<PurchaseOrder> purchases = await session.PurchaseOrdersAsync(new(run.Period));
        List<PurchaseOrder> lapsed = await session.PurchaseOrdersAsync(new(LapsedIn: run.Period));
        return
        [
            .. OrderWarnings.Of(orders),
            .. PurchaseWarnings.Of(purchases, lapsed),
            .. PurchaseWarnings.OfBudget(orders, run.Budget),
        ];
    }

    private static async Task<PlanTicket> TicketAsync(
        Session session,
        Input input,
        PlanOptions options,
        IntakeResult taken
    )
    {
        if (taken is not { Calendar: { } calendar, Period: { } period })
            throw new InvalidOperationException("An intake for a plan has a period.");

        DateOnly date = calendar.Start(period);
        Run? earlier = await session.RunAsync(date);
        Timeline timeline = await session.TimelineAsync();
        bool outdated = earlier is not null && !options.Replan && earlier.Revision != await session.RevisionAsync();

        var about = new PlanWarnings(calendar, period);
        string?[] warnings =
        [
            .. input.Warnings.Distinct(),
            about.OldOrders(timeline.LatestPlanned, taken.Changed, outdated),
            earlier is not null && !options.Replan && earlier.Budget != options.Budget ? about.OtherBudget() : null,
            about.MissingSales(await session.MissingSalesAsync(timeline, period)),
        ];

        int attemptsSoFar = earlier?.Attempt ?? 0;
        int attempt = earlier is null || options.Replan ? attemptsSoFar + 1 : attemptsSoFar;
        return new(date, calendar.Kind, attempt, taken.Changed, warnings.OfType<string>().ToList())
        {
            Notes = [.. input.Notes.Distinct()],
        };
    }

    private static async Task<PlanResult> ResultAsync(Session session, PlanTicket ticket, List<string> warnings)
    {
        Run run = await session.RunAsync(ticket.Date) ?? throw new InvalidOperationException("The run has gone.");
        List<Order> orders = await session.OrdersAsync(run.Period);
        List<Failure> failures = await session.FailuresAsync(run.Period);
        List<PurchaseOrder> purchases = await session.PurchaseOrdersAsync(new(run.Period));
        warnings.AddRange(await WarningsAsync(session, run, orders));
        return new(ticket.Date, ticket.Period, orders, failures, warnings)
        {
            Notes = ticket.Notes,
            PurchaseOrders = purchases,
        };
    }

    private async Task FollowAsync(DateOnly date, Action<RunStatus> progress, CancellationToken cancellation)
    {
        IRunGrain run = grains.GetRun(date);
        RunStatus? status = await run.GetStatus();
        while (status is not null)
        {
            progress(status);
            if (status.FinishedAt is not null)
                return;
            if (status.Stalled is { } cause)
            {
                throw new StoreUnavailableException(
                    $"the tick cannot go on: {cause} Nothing is lost; the same command resumes it."
                );
            }

            await Task.Delay(PollInterval, cancellation);
            status = await run.GetStatus();
        }
    }
}
