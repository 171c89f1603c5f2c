using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Seasons;

/// <summary>What the sales of one SKU, or of many, say about weekdays and the year.</summary>
internal sealed class SeasonEvidence(PeriodCalendar calendar)
{
    // Evidence fades by a fifth each year, and that on the shape of the week by half in so many days.
    private const double YearlyFade = 0.8;
    private const double LastingWeekHalfLife = 180;
    private const double RecentWeekHalfLife = 30;

    // The weight of the newest day in the recent shape of the week, where it has 1 in the lasting shape.
    private const double RecentWeekWeight = 2;

    // A period's sales count for at most this many times what was expected.
    private const double Clip = 4;

    // Yearly factors need a window of at least this many years.
    private const double LeastYears = 0.9;

    private readonly SeasonTally? weekdays = WeekdayTally(calendar);
    private readonly SeasonTally? recentWeekdays = WeekdayTally(calendar);
    private HolidayTally? holidays;
    private SeasonTally? year;

    /// <summary>The mean of the SKU's last year, with seasons taken out; null where it never sold.</summary>
    public double? Level { get; private set; }

    /// <summary>Measures one SKU's sales against its own moving average over a year.</summary>
    /// <param name="calendar">The periods.</param>
    /// <param name="window">The periods of <paramref name="history"/> end at its cut.</param>
    /// <param name="history">The SKU's sales.</param>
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
        Season assumed,
        bool beyondAssumed
    )
    {
        var evidence = new SeasonEvidence(calendar);
        var levelled = LevelledHistory.Of(calendar, window.Cut, history, assumed);
        if (!levelled.HasSales)
            return evidence;

        evidence.Level = levelled.LastLevel;
        if (window.Cut - window.From >= LeastYears * LevelledHistory.PeriodsPerYear(calendar))
            evidence.year = YearTally(calendar);
        evidence.Tally(levelled, remeasured: beyondAssumed ? Season.Flat : assumed);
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
            Holidays: holidays?.Estimate(known.Holidays, margin)
        );

        // The shape of the week drifts, which the last weeks show wherever they hold enough sales.
        float[]? drift = recentWeekdays?.Estimate(known.Times(lasting).Weekdays, neighbours: false, margin);
        return lasting.Times(new Season(Weekdays: drift, Year: null));
    }

    private static SeasonTally? WeekdayTally(PeriodCalendar calendar) =>
        calendar.Kind == PeriodKind.Day ? new SeasonTally(PeriodCalendar.DaysInWeek) : null;

    private static SeasonTally YearTally(PeriodCalendar calendar) => new(Season.YearSlots(calendar));

    private static double YearlyWeight(in Sample sample, int periodsPerYear) =>
        Math.Pow(YearlyFade, (double)sample.Age / periodsPerYear) / sample.Dispersion;

    /// <param name="history">One SKU's demand, and what was expected.</param>
    /// <param name="remeasured">The factors to take back out of what was expected, so that they show again.</param>
    private void Tally(in LevelledHistory history, Season remeasured)
    {
        int periodsPerYear = LevelledHistory.PeriodsPerYear(calendar);
        bool talliesHolidays = weekdays is not null && year is not null;
        for (int t = 0; t < history.Count; t++)
        {
            int? holiday = talliesHolidays ? HolidayTally.Slot(calendar.Start(history.FirstPeriod + t)) : null;
            if (holiday is { } slot)
            {
                // A holiday on which the shop was shut counts as one without demand.
                if (history.IsUsable(t) || history.WasShut(t))
                    TallyHoliday(Sample.Of(history, t), slot, remeasured, periodsPerYear);
            }
            else if (history.IsUsable(t))
            {
                var sample = Sample.Of(history, t);
                TallyWeekday(sample, remeasured);
                TallyYear(sample, remeasured, periodsPerYear);
            }
        }
    }

    private void TallyHoliday(in Sample sample, int slot, Season remeasured, int periodsPerYear)
    {
        double weight = YearlyWeight(sample, periodsPerYear);
        double factor = remeasured.Holidays?[slot] ?? 1;
        int yearsAgo = sample.Age / periodsPerYear;
        holidays ??= new HolidayTally();
        holidays.Add(slot, yearsAgo, weight * sample.Sold, weight * sample.Expected / factor);
    }

    private void TallyWeekday(in Sample sample, Season remeasured)
    {
        if (weekdays is null || recentWeekdays is null)
            return;

        int slot = PeriodCalendar.Weekday(sample.Period);
        int weeksAgo = sample.Age / PeriodCalendar.DaysInWeek;
        double factor = remeasured.Weekdays?[slot] ?? 1;
        double expected = sample.Expected / factor;

        double lastingWeight = Math.Pow(0.5, sample.Age / LastingWeekHalfLife) / sample.Dispersion;
        weekdays.Add(slot, weeksAgo, lastingWeight * sample.Sold, lastingWeight * expected);

        double recentWeight = RecentWeekWeight * Math.Pow(0.5, sample.Age / RecentWeekHalfLife) / sample.Dispersion;
        recentWeekdays.Add(slot, weeksAgo, recentWeight * sample.Sold, recentWeight * expected);
    }

    private void TallyYear(in Sample sample, Season remeasured, int periodsPerYear)
    {
        if (year is null)
            return;

        int slot = Season.YearSlot(calendar, sample.Period);
        double weight = YearlyWeight(sample, periodsPerYear);
        double factor = remeasured.Year?[slot] ?? 1;
        int yearsAgo = sample.Age / periodsPerYear;
        year.Add(slot, yearsAgo, weight * sample.Sold, weight * sample.Expected / factor);
    }

    /// <summary>One period of a SKU's history. <c>Age</c> counts the periods between it and the cut.</summary>
    private readonly record struct Sample(Period Period, int Age, double Sold, double Expected, double Dispersion)
    {
        public static Sample Of(in LevelledHistory history, int t)
        {
            double expected = history.Expected(t);
            double clipped = Math.Min(history.Demand(t), Clip * (expected + history.Dispersion));
            int age = history.Count - 1 - t;
            return new Sample(history.FirstPeriod + t, age, clipped, expected, history.Dispersion);
        }
    }
}
