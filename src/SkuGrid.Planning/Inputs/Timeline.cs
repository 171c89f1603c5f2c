namespace SkuGrid.Planning;

/// <summary>What the user asked for, beside the input itself.</summary>
internal sealed record PlanOptions(PeriodKind? Period = null, DateOnly? Date = null, bool Replan = false);

/// <summary>What a store knows of time.</summary>
internal sealed record Timeline(PeriodCalendar? Calendar, int? LastSales, IReadOnlySet<int> Planned)
{
    public static Timeline Empty { get; } = new(null, null, new HashSet<int>());

    public int? LatestPlanned => Planned.Count == 0 ? null : Planned.Max();

    /// <summary>The calendar for this input: the store's, else the one asked for, else the one its dates show.</summary>
    public PeriodCalendar CalendarFor(Input input, PlanOptions options)
    {
        DateOnly[] dates = [.. input.SalesDates];
        PeriodCalendar? spacing = PeriodCalendar.FromSpacing(dates);
        if (Calendar is not null)
        {
            return options.Period is null || options.Period == Calendar.Kind
                ? Calendar
                : throw new InputException("--period", $"this store plans by the {Calendar.Noun()}. Use a new store to plan by another period.");
        }

        if (dates.Length > 2 && dates.Zip(dates[1..]).All(pair => pair.Second.DayNumber - pair.First.DayNumber > 360))
            throw new InputException("sales", $"the dates were read as years apart: {PeriodCalendar.Iso(dates[0])}, {PeriodCalendar.Iso(dates[1])}, …. Write them in full, as 2024-04-15.");
        if (options.Period is not { } kind)
            return spacing ?? throw new InputException("--period", "the sales have fewer than two dates, so they do not show the length of a period. Give --period day, week or month.");
        if (spacing?.Kind > kind && dates.Length > 3)
            throw new InputException("--period", $"the sales are given by the {spacing.Noun()}, and cannot be split into shorter periods.");
        bool weekly = dates.Length == 1 || spacing?.Kind == PeriodKind.Week;
        return kind != PeriodKind.Week ? new(kind) : new(kind, weekly ? dates[0].DayOfWeek : options.Date?.DayOfWeek ?? DayOfWeek.Monday);
    }

    /// <summary>The period to plan: the one asked for, else the one after the last sales.</summary>
    public int PeriodFor(Input input, PlanOptions options, PeriodCalendar calendar)
    {
        int? lastSales = input.SalesDates.Count > 0 ? calendar.PeriodOf(input.SalesDates.Max) : LastSales;
        int period = options.Date is { } date ? calendar.PeriodOf(date)
            : lastSales + 1 ?? LatestPlanned ?? throw new InputException("--date", "there are no sales to take the date from. Give the date to plan.");
        if (period < LatestPlanned && !Planned.Contains(period) && options.Date is null)
            return LatestPlanned.Value; // The input holds only corrections to older sales.
        Check(period, options.Replan, calendar);
        return period;
    }

    /// <summary>A mistyped month or year would move the store on for good, so a jump in the dates must be confirmed by naming the period.</summary>
    public void CheckForJump(Input input, PlanOptions options, PeriodCalendar calendar)
    {
        const int HalfYear = 183, FourWeeks = 28, FewDates = 3;
        int known = LastSales is { } last ? calendar.Start(last).DayNumber : 0;
        int[] days = [.. input.SalesDates.Select(date => date.DayNumber).Append(known).Where(day => day > 0).Distinct().Order()];
        int RowsFrom(int day) => input.Sales.Values.Sum(entries => entries.Count(entry => entry.HasSales && entry.Date.DayNumber >= day));
        for (int i = Math.Max(1, days.Length - FewDates); i < days.Length && options.Date is null; i++)
        {
            int gap = days[i] - days[i - 1];
            bool unusual = i > 1 && 10 * Enumerable.Range(1, i - 1).Max(j => days[j] - days[j - 1]) < gap;

            // A shop may reopen after some weeks, but not with far fewer rows than it had on its last day.
            bool suspect = (gap > HalfYear && (i > FewDates ? unusual : days[i - 1] == known)) || (gap >= FourWeeks && unusual && 2 * RowsFrom(days[i]) <= RowsFrom(days[i - 1]) - RowsFrom(days[i]));
            if (days[i] > known && suspect)
            {
                throw new InputException("sales", $"the dates jump from {PeriodCalendar.Iso(DateOnly.FromDayNumber(days[i - 1]))} to {PeriodCalendar.Iso(DateOnly.FromDayNumber(days[i]))}. "
                    + "Mend the date or, if it is right, confirm it by giving the --date to plan.");
            }
        }
    }

    /// <summary>Refuses a period that lies behind the latest plan, since later orders were built on the pipeline as it stood.</summary>
    public void Check(int period, bool replan, PeriodCalendar calendar)
    {
        if (LatestPlanned is not { } latest || period >= latest)
            return;
        if (replan)
            throw new InputException("--replan", $"only the latest period, {calendar.Name(latest)}, can be planned anew, not {calendar.Name(period)}.");
        if (!Planned.Contains(period))
            throw new InputException("--date", $"{calendar.Name(period)} was never planned, and the store has moved on to {calendar.Name(latest)}.");
    }
}
