using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What the user asked for, beside the input itself.</summary>
internal sealed record PlanOptions(PeriodKind? Period = null, DateOnly? Date = null, bool Replan = false)
{
    /// <summary>The most that the period's orders may be worth together.</summary>
    public double? Budget { get; init; }

    /// <summary>Who asks, for the record of changes.</summary>
    public string Actor { get; init; } = "unknown";
}

/// <summary>What a store knows of time.</summary>
/// <param name="Calendar">Null while it has only items.</param>
/// <param name="LastSales">The last period for which sales have arrived.</param>
/// <param name="Planned">The periods that have been ticked.</param>
internal sealed record Timeline(PeriodCalendar? Calendar, Period? LastSales, IReadOnlySet<Period> Planned)
{
    // Dates this far apart were read with their parts mixed up, where there are more than two of them.
    private const int AboutAYear = 360;

    public static Timeline Empty { get; } = new(null, null, new HashSet<Period>());

    public Period? LatestPlanned => Planned.Count == 0 ? null : Planned.Max();

    public Period? PlannedBefore(Period period) =>
        Planned.Where(planned => planned < period).Max(planned => (Period?)planned);

    /// <summary>Where days are summed into longer periods, the weekdays that have had rows, as bits.</summary>
    public int WeekdaysWithRows { get; init; }

    /// <summary>The calendar, which an input of nothing but items does not need.</summary>
    /// <param name="input">The input.</param>
    /// <param name="options">What was asked for.</param>
    /// <param name="needsPeriod">Whether a tick follows, or the input describes the stock of a period.</param>
    public PeriodCalendar? CalendarIfNeeded(Input input, PlanOptions options, bool needsPeriod)
    {
        bool needsCalendar = needsPeriod || options.Period is not null || input.HasDatedRows();
        return needsCalendar ? CalendarFor(input, options) : Calendar;
    }

    /// <summary>
    /// The calendar for this input: the store's, else the one asked for, else the one its dates show.
    /// </summary>
    public PeriodCalendar CalendarFor(Input input, PlanOptions options)
    {
        if (Calendar is null)
            return FirstCalendar(input, options);
        if (options.Period is null || options.Period == Calendar.Kind)
            return Calendar;
        throw new InputException(
            "--period",
            $"this store plans by the {Calendar.Noun()}. Use a new store to plan by another period."
        );
    }

    /// <summary>The period to plan: the one asked for, else the one after the last sales.</summary>
    public Period PeriodFor(Input input, PlanOptions options, PeriodCalendar calendar)
    {
        Period period = options.Date is { } date ? calendar.PeriodOf(date) : DefaultPeriod(input, calendar);
        Check(period, options.Replan, calendar);
        return period;
    }

    /// <summary>A jump in the dates must be confirmed by naming the period.</summary>
    public void CheckForJump(Input input, PlanOptions options, PeriodCalendar calendar)
    {
        if (options.Date is null)
            StrayDates.RefuseJump(input, LastSales is { } last ? calendar.Start(last) : null);
    }

    /// <summary>
    /// Refuses a period behind the latest plan, since later orders were built on the pipeline as it stood.
    /// </summary>
    public void Check(Period period, bool replan, PeriodCalendar calendar)
    {
        if (LatestPlanned is not { } latest || period >= latest)
            return;

        string asked = calendar.Name(period);
        string current = calendar.Name(latest);
        if (replan)
        {
            throw new InputException(
                "--replan",
                $"only the latest period, {current}, can be planned anew, not {asked}."
            );
        }

        if (!Planned.Contains(period))
            throw new InputException("--date", $"{asked} was never planned, and the store has moved on to {current}.");
    }

    private static PeriodCalendar FirstCalendar(Input input, PlanOptions options)
    {
        RefuseDatesYearsApart([.. input.SalesDates]);
        if (options.Period is not { } kind)
        {
            return input.SalesSpacing()
                ?? throw new InputException(
                    "--period",
                    "the sales have fewer than two dates, so they do not show the length of a period. "
                        + "Give --period day, week or month."
                );
        }

        if (SalesPeriods.CoarserSpacing(input, kind) is { } spacing)
        {
            throw new InputException(
                "--period",
                $"the sales are given by the {spacing.Noun()}, and cannot be split into shorter periods."
            );
        }

        return kind == PeriodKind.Week ? new(kind, WeekStart(input, options)) : new(kind);
    }

    private static void RefuseDatesYearsApart(DateOnly[] dates)
    {
        if (dates.Length <= 2 || StrayDates.Gaps(dates).Any(gap => gap <= AboutAYear))
            return;
        throw new InputException(
            "sales",
            $"the dates were read as years apart: {PeriodCalendar.Iso(dates[0])}, {PeriodCalendar.Iso(dates[1])}, …. "
                + "Write them in full, as 2024-04-15."
        );
    }

    private static DayOfWeek WeekStart(Input input, PlanOptions options)
    {
        bool rowsAreWeeks = input.SalesDates.Count == 1 || input.SalesSpacing()?.Kind == PeriodKind.Week;
        if (rowsAreWeeks)
            return input.SalesDates.Min.DayOfWeek;
        return options.Date?.DayOfWeek ?? DayOfWeek.Monday;
    }

    private Period DefaultPeriod(Input input, PeriodCalendar calendar)
    {
        Period? lastSales = input.LastWholePeriod(calendar) ?? LastSales;
        if (lastSales is not { } last)
        {
            return LatestPlanned
                ?? throw new InputException(
                    "--date",
                    "there are no sales to take the date from. Give the date to plan."
                );
        }

        // An input that ends long before the latest plan holds only corrections to older sales.
        Period next = last + 1;
        return LatestPlanned is { } latest && next < latest && !Planned.Contains(next) ? latest : next;
    }
}
