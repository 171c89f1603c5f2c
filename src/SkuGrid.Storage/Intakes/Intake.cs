using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <param name="Calendar">The store's calendar; null while it has only items.</param>
/// <param name="Period">The period that counts and open orders were taken for, where there is one.</param>
/// <param name="Changed">Whether anything differed from what the store held.</param>
/// <param name="Amended">The SKUs whose placed orders changed, and whose grains should be told.</param>
/// <param name="Added">How many SKUs are new.</param>
internal sealed record IntakeResult(
    PeriodCalendar? Calendar,
    Period? Period,
    bool Changed,
    IReadOnlyList<SkuRow> Amended,
    int Added
)
{
    /// <summary>Only of a trial: the periods since the last plan whose sales would be missing.</summary>
    public Period[] MissingSales { get; init; } = [];
}

/// <summary>
/// Takes an input into the store in one transaction: all of it, or none. Taking it again changes nothing. What is
/// refused, warned of and made out of date is for the rules in <c>SkuGrid.Planning.Intakes</c> to say.
/// </summary>
internal static class Intake
{
    /// <summary>
    /// Takes the input as a plan would, with all its refusals and warnings, and leaves no trace of it.
    /// </summary>
    public static Task<IntakeResult> TryAsync(Database database, Input input, PlanOptions options) =>
        InTransactionAsync(database, input, options, planning: true, commit: false, storing: null);

    /// <param name="database">The store.</param>
    /// <param name="input">What to take in.</param>
    /// <param name="options">The period's length, and the date that counts and open orders are for.</param>
    /// <param name="planning">
    /// Whether a tick follows, so that a period is needed even without counts or open orders.
    /// </param>
    /// <param name="storing">Told of the SKUs whose sales have been stored.</param>
    public static Task<IntakeResult> TakeAsync(
        Database database,
        Input input,
        PlanOptions options,
        bool planning,
        ReportProgress? storing = null
    ) => InTransactionAsync(database, input, options, planning, commit: true, storing);

    /// <summary>Runs work that makes its input from what the store holds, under the store's lock and in one transaction.</summary>
    public static Task<T> WithinAsync<T>(Database database, Func<Session, Task<T>> work)
    {
        async Task<T> LockedAsync(Session session)
        {
            await session.LockAsync();
            return await work(session);
        }

        return database.IntakeTurn.InTurnAsync(() => database.WriteAsync(LockedAsync));
    }

    /// <summary>Takes an input as a step of <see cref="WithinAsync"/>.</summary>
    public static Task<IntakeResult> TakeAsync(this Session session, Input input, Signature signature) =>
        TakeAsync(
            session,
            input,
            new PlanOptions { Actor = signature.Actor },
            planning: false,
            signature.At,
            storing: null
        );

    private static Task<IntakeResult> InTransactionAsync(
        Database database,
        Input input,
        PlanOptions options,
        bool planning,
        bool commit,
        ReportProgress? storing
    )
    {
        async Task<IntakeResult> Take(Session session)
        {
            IntakeResult taken = await TakeAsync(session, input, options, planning, database.Now, storing);
            if (commit || taken.Period is not { } period)
                return taken;

            return taken with
            {
                MissingSales = await session.MissingSalesAsync(await session.TimelineAsync(), period),
            };
        }

        return database.IntakeTurn.InTurnAsync(() => database.WriteAsync(Take, commit));
    }

    private static async Task<IntakeResult> TakeAsync(
        Session session,
        Input input,
        PlanOptions options,
        bool planning,
        DateTimeOffset now,
        ReportProgress? storing
    )
    {
        await session.LockAsync();
        var signature = new Signature(options.Actor, now);
        Timeline timeline = await session.TimelineAsync();
        Run? running = await session.UnfinishedRunAsync();
        Period? latestPlanned = timeline.LatestPlanned;

        ItemIntake items = await ItemIntake.OpenAsync(session, input, timeline);
        PeriodCalendar? calendar = timeline.CalendarIfNeeded(input, options, planning || input.DescribesStock());
        await items.TakeAsync(calendar, isFirstCalendar: timeline.Calendar is null);
        SkuEdits skus = items.Skus;
        await WarnAsync(session, input, skus, calendar);

        Period? period = null;
        if (calendar is not null)
        {
            timeline.CheckForJump(input, options, calendar);
            await items.HandOverAsync(now);
            period = await new DoubtIntake(session, input, skus, calendar, timeline).ReviewAsync(options, planning);
        }

        // Without a calendar the input holds only items, which never look at it.
        var tables = new TableIntake(session, input, calendar ?? PeriodCalendar.Daily, skus, latestPlanned);
        bool tablesChanged = await tables.TakeAsync(period, storing);
        bool changed =
            tablesChanged || skus.Changed || items.ChangedSuppliers.Length > 0 || calendar != timeline.Calendar;
        RefuseDuringTick(running, changed);
        await tables.MarkWhatIsOutOfDateAsync();

        if (tablesChanged || skus.Added > 0)
            await session.RecordAsync(signature, AuditEntry.OfImport(input, skus.Added));

        await session.RecordAsync(signature, SettingsEntries(skus));
        await session.RecordAsync(signature, [.. items.ChangedSuppliers.Select(AuditEntry.OfSupplier)]);

        // An override leaves the revision alone, since the orders already issued follow it.
        (bool overridden, List<SkuRow> amended) = await tables.TakeOverridesAsync(signature);
        RefuseDuringTick(running, overridden);

        if (changed && !planning && InputWarnings.LateOpenOrders(input, period, latestPlanned) is { } warning)
            input.Warnings.Add(warning);
        if (changed)
            await session.RaiseRevisionAsync(calendar);
        if (running is null)
        {
            await session.SumUpDeliveriesAsync();
            await RememberAsync(session, input, period, latestPlanned, changed);
        }

        return new(calendar, period, changed || overridden, amended, skus.Added);
    }

    private static AuditEntry[] SettingsEntries(SkuEdits skus) =>
        [
            .. skus.ChangedSettings()
                .Where(change => !ShopTerms.OnlyFollowsSales(change.Before, change.After))
                .Select(change => AuditEntry.OfSettings(change.Before, change.After)),
        ];

    private static async Task RememberAsync(
        Session session,
        Input input,
        Period? period,
        Period? latestPlanned,
        bool changed
    )
    {
        await session.SaveReadingsAsync(input.Memory);

        // A repeat without a period must not raise its doubts again for a later tick.
        if (period is not null || changed)
            await session.SaveDoubtsAsync(input, period ?? (latestPlanned + 1) ?? default);
    }

    private static async Task WarnAsync(Session session, Input input, SkuEdits skus, PeriodCalendar? calendar)
    {
        List<string> suppliers = input.SupplierClosures is null ? [] : await session.SupplierNamesAsync();
        input.Warnings.AddRange(new InputWarnings(input, skus.ItemOf, calendar).All(suppliers));
    }

    // A repeat may be answered during a tick. News may not, or the tick's orders would depend on its timing.
    private static void RefuseDuringTick(Run? running, bool changed)
    {
        if (running is not null && changed)
            throw new RunInProgressException(running.Date);
    }
}
