using System.Runtime.CompilerServices;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Seasons;

/// <summary>What the sales of one SKU, or of many, say about weekdays, the month and the year.</summary>
internal sealed class SeasonEvidence(PeriodCalendar calendar)
{
    // A period's sales count for at most this many times what was expected.
    private const double Clip = 4;

    // To what was expected, one customer's order is added, of at most so many units.
    private const double LargestCustomerOrder = 5;

    // A holiday on a weekday that sells next to nothing says nothing of the years in which it falls on another.
    private const double LeastWeekdayFactor = 0.25;

    // The days of the month need so many days of history.
    private const int LeastDaysForMonth = 120;

    // Few shops feel pay days, so those must stand out by so many standard errors more.
    private const double ExtraMonthMargin = 1;

    // Yearly factors need a window of at least this many years.
    private const double LeastYears = 0.9;

    private readonly SeasonTally? weekdays = WeekdayTally(calendar);
    private readonly SeasonTally? recentWeekdays = WeekdayTally(calendar);
    private HolidayTally? holidays;
    private SeasonTally? month;
    private SeasonTally? year;

    /// <summary>The mean of the SKU's last year, with seasons taken out; null where it never sold.</summary>
    public double? Level { get; private set; }

    /// <summary>Measures one SKU's sales against its own moving average over a year.</summary>
    /// <param name="calendar">The periods.</param>
    /// <param name="window">The periods of <paramref name="history"/> end at its cut.</param>
    /// <param name="history">The SKU's sales.</param>
    /// <param name="lifts">Those of its periods, which are taken out; none where nothing was announced.</param>
    /// <param name="assumed">
    /// The best seasons known so far. Without them, half a year of high season would pass for the level.
    /// </param>
    /// <param name="beyondAssumed">
    /// Whether to measure what is left after <paramref name="assumed"/>, or the whole season again.
    /// </param>
    public static SeasonEvidence Of(
        PeriodCalendar calendar,
        HistoryWindow window,
        ReadOnlySpan<Observation> history,
        ReadOnlySpan<Lift> lifts,
        Season assumed,
        bool beyondAssumed
    )
    {
        var evidence = new SeasonEvidence(calendar);
        var levelled = LevelledHistory.Of(calendar, window.Cut, history, lifts, assumed);
        if (!levelled.HasSales)
            return evidence;

        evidence.Level = levelled.LastLevel;
        if (window.Cut - window.From >= LeastYears * LevelledHistory.PeriodsPerYear(calendar))
            evidence.year = YearTally(calendar);
        if (calendar.Kind == PeriodKind.Day && window.Cut - window.From >= LeastDaysForMonth)
            evidence.month = new SeasonTally(Season.MonthSlots);
        evidence.Tally(levelled, assumed, remeasured: beyondAssumed ? Season.Flat : assumed);
        return evidence;
    }

    public void Add(SeasonEvidence other)
    {
        weekdays?.Add(other.weekdays);
        recentWeekdays?.Add(other.recentWeekdays);
        if (other.holidays is not null)
        {
            holidays ??= new HolidayTally();
            holidays.Add(other.holidays);
        }

        if (other.month is not null)
        {
            month ??= new SeasonTally(Season.MonthSlots);
            month.Add(other.month);
        }

        if (other.year is not null)
        {
            year ??= YearTally(calendar);
            year.Add(other.year);
        }
    }

    /// <summary>
    /// The seasons that the evidence shows beyond those <paramref name="known"/>, by the given number of standard
    /// errors.
    /// </summary>
    public Season Estimate(Season known, double margin)
    {
        var lasting = new Season(
            Weekdays: weekdays?.Estimate(known.Weekdays, neighbours: false, margin),
            Year: year?.Estimate(known.Year, neighbours: true, margin),
            Holidays: holidays?.Estimate(known.Holidays, margin),
            Month: month?.Estimate(known.Month, neighbours: true, margin + ExtraMonthMargin)
        );

        // The shape of the week drifts, which the last weeks show wherever they hold enough sales.
        float[]? drift = recentWeekdays?.Estimate(known.Times(lasting).Weekdays, neighbours: false, margin);
        return lasting.Times(new Season(Weekdays: drift, Year: null));
    }

    private static SeasonTally? WeekdayTally(PeriodCalendar calendar) =>
        calendar.Kind == PeriodKind.Day ? new SeasonTally(PeriodCalendar.DaysInWeek) : null;

    private static SeasonTally YearTally(PeriodCalendar calendar) => new(Season.YearSlots(calendar));

    /// <param name="history">One SKU's demand, and what was expected.</param>
    /// <param name="assumed">The seasons in what was expected.</param>
    /// <param name="remeasured">The factors to take back out of what was expected, so that they show again.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tally(in LevelledHistory history, Season assumed, Season remeasured)
    {
        bool talliesHolidays = weekdays is not null && year is not null;
        for (int t = 0; t < history.Count; t++)
        {
            ref readonly PastPeriod period = ref history.Periods[t];
            double ofWeekday = assumed.Weekdays?[period.Weekday] ?? 1;
            if (talliesHolidays && period.Holiday is { } slot)
            {
                // A holiday on which the shop was shut counts as one without demand.
                bool isTradingDay = ofWeekday >= LeastWeekdayFactor;
                if (isTradingDay && (history.IsUsable(t) || history.WasShut(t)))
                    TallyHoliday(Sample.Of(history, t), period, slot, remeasured);
            }
            else if (history.IsUsable(t))
            {
                var sample = Sample.Of(history, t);
                TallyWeekday(Sample.Of(history, t, Math.Min(1, ofWeekday)), period, remeasured);
                TallyMonth(sample, period, remeasured);
                TallyYear(sample, period, remeasured);
            }
        }
    }

    private void TallyHoliday(Sample sample, in PastPeriod period, int slot, Season remeasured)
    {
        double expected = sample.Expected / (remeasured.Holidays?[slot] ?? 1);
        holidays ??= new HolidayTally();
        holidays.Add(slot, period.YearsAgo, period.YearlyWeight * sample.Sold, period.YearlyWeight * expected);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TallyWeekday(Sample sample, in PastPeriod period, Season remeasured)
    {
        if (weekdays is null || recentWeekdays is null)
            return;

        int slot = period.Weekday;
        double expected = sample.Expected / (remeasured.Weekdays?[slot] ?? 1);
        weekdays.Add(slot, period.WeeksAgo, period.LastingWeight * sample.Sold, period.LastingWeight * expected);
        recentWeekdays.Add(slot, period.WeeksAgo, period.RecentWeight * sample.Sold, period.RecentWeight * expected);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TallyMonth(Sample sample, in PastPeriod period, Season remeasured)
    {
        if (month is null)
            return;
        double expected = sample.Expected / (remeasured.Month?[period.MonthSlot] ?? 1);
        month.Add(period.MonthSlot, period.Month, period.YearlyWeight * sample.Sold, period.YearlyWeight * expected);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TallyYear(Sample sample, in PastPeriod period, Season remeasured)
    {
        if (year is null)
            return;

        double expected = sample.Expected / (remeasured.Year?[period.YearSlot] ?? 1);
        year.Add(period.YearSlot, period.YearsAgo, period.YearlyWeight * sample.Sold, period.YearlyWeight * expected);
    }

    /// <summary>One period of a SKU's history, over the SKU's dispersion, so that lumpy sales count for less.</summary>
    private readonly record struct Sample(double Sold, double Expected)
    {
        /// <param name="history">The history.</param>
        /// <param name="t">The period.</param>
        /// <param name="quietness">
        /// A weekday's factor that is not to lower the clip. A SKU may trade as usual on a day when its peers do not.
        /// </param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Sample Of(in LevelledHistory history, int t, double quietness = 1)
        {
            double expected = history.Expected(t);
            double customerOrder = double.MinNative(history.Dispersion, LargestCustomerOrder);
            double clipped = double.MinNative(history.Demand(t), Clip * (expected / quietness + customerOrder));
            double precision = 1 / history.Dispersion;
            return new(precision * clipped, precision * expected);
        }
    }
}
