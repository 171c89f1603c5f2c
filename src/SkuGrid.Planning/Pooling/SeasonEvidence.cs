namespace SkuGrid.Planning;

/// <summary>What the sales of one SKU, or of many, say about weekdays and the year.</summary>
internal sealed class SeasonEvidence(PeriodCalendar calendar)
{
    // How fast evidence fades: by a fifth each year, and for the shape of the week by half in so many days.
    private const double YearlyFade = 0.8, LastingWeekDays = 180, RecentWeekDays = 30;

    // A period's sales count for at most this many times what was expected.
    private const double Clip = 4;

    private readonly SeasonTally? weekdays = calendar.Kind == PeriodKind.Day ? new(7) : null;
    private readonly SeasonTally? recentWeekdays = calendar.Kind == PeriodKind.Day ? new(7) : null;
    private HolidayTally? holidays;
    private SeasonTally? year;

    /// <summary>The mean of the SKU's last year, with seasons taken out; null where it never sold.</summary>
    public double? Level { get; private set; }

    /// <summary>Measures one SKU's sales against its own moving average over a year.</summary>
    /// <param name="calendar">The periods.</param>
    /// <param name="window">The periods of <paramref name="history"/> end at its cut.</param>
    /// <param name="history">The SKU's sales.</param>
    /// <param name="assumed">The best seasons known so far. Without them, half a year of high season would pass for the level.</param>
    /// <param name="beyondAssumed">Whether to measure what is left after <paramref name="assumed"/>, or the whole season again.</param>
    public static SeasonEvidence Of(PeriodCalendar calendar, HistoryWindow window, ReadOnlySpan<Observation> history, Season assumed, bool beyondAssumed)
    {
        var evidence = new SeasonEvidence(calendar);
        int launch = 0, perYear = (int)Math.Round(365.25 / calendar.Days());
        while (launch < history.Length && history[launch].Sold == 0)
            launch++;

        // The first sale itself is left out too: it was picked for being above zero.
        history = history[Math.Min(launch + 1, history.Length)..];
        int count = history.Length, first = window.Cut - count;
        bool[] usable = Usable(history);
        double[] factors = new double[count], demand = new double[count];
        for (int t = 0; t < count; t++)
            (factors[t], demand[t]) = (assumed.At(calendar, first + t), usable[t] ? history[t].Sold : 0);
        if (!demand.Any(sold => sold > 0))
            return evidence;

        // What sold out is raised to its expected demand, and the level is then taken again.
        double[] levels = MovingAverage(demand, factors, usable, perYear);
        double dispersion = Dispersion(history, usable, levels, factors);
        for (int round = 0; round < 2; round++)
        {
            for (int t = 0; t < count; t++)
            {
                if (usable[t] && history[t] is { InStock: false, Sold: var sold } && levels[t] * factors[t] is var mean)
                    demand[t] = Censoring.AtLeast(sold, mean, Math.Max(dispersion * mean, FitConstants.UsualVariance(mean) * Math.Min(1, dispersion)), !double.IsInteger(sold)).Mean;
            }

            levels = MovingAverage(demand, factors, usable, perYear);
        }

        evidence.Level = levels[^1];
        evidence.year = window.Cut - window.From >= 0.9 * perYear ? new(Season.YearSlots(calendar)) : null;
        for (int t = 0; t < count; t++)
        {
            int? holiday = evidence.weekdays is not null && evidence.year is not null ? HolidayTally.Slot(calendar.Start(first + t)) : null;
            if (!usable[t] && (holiday is null || history[t].Trading != Trading.Shut))
                continue;
            int period = first + t, age = count - 1 - t, slot = evidence.year is null && assumed.Year is null ? 0 : Season.YearSlot(calendar, period);
            double mean = levels[t] * factors[t], weight = Math.Pow(YearlyFade, (double)age / perYear) / dispersion;
            double sold = Math.Min(demand[t], Clip * (mean + dispersion));
            if (holiday is { } date)
            {
                (evidence.holidays ??= new()).Add(date, age / perYear, weight * sold, weight * mean / (beyondAssumed ? 1 : assumed.Holidays?[date] ?? 1));
                continue;
            }

            if (evidence.weekdays is not null)
            {
                double expected = mean / (beyondAssumed ? 1 : assumed.Weekdays?[Season.WeekdaySlot(period)] ?? 1), recent = 2 * Math.Pow(0.5, age / RecentWeekDays) / dispersion;
                double lasting = Math.Pow(0.5, age / LastingWeekDays) / dispersion;
                evidence.weekdays.Add(Season.WeekdaySlot(period), age / 7, lasting * sold, lasting * expected);
                evidence.recentWeekdays?.Add(Season.WeekdaySlot(period), age / 7, recent * sold, recent * expected);
            }

            evidence.year?.Add(slot, age / perYear, weight * sold, weight * mean / (beyondAssumed ? 1 : assumed.Year?[slot] ?? 1));
        }

        return evidence;
    }

    public void Add(SeasonEvidence other)
    {
        weekdays?.Add(other.weekdays);
        recentWeekdays?.Add(other.recentWeekdays);
        if (other.holidays is not null)
            (holidays ??= new()).Add(other.holidays);
        if (other.year is not null)
            (year ??= new(Season.YearSlots(calendar))).Add(other.year);
    }

    /// <summary>The seasons that the evidence shows beyond those <paramref name="known"/>, by the given number of standard errors.</summary>
    public Season Estimate(Season known, double margin)
    {
        var lasting = new Season(weekdays?.Estimate(known.Weekdays, neighbours: false, margin), year?.Estimate(known.Year, neighbours: true, margin), holidays?.Estimate(known.Holidays, margin));

        // The shape of the week drifts, which the last weeks show wherever they hold enough sales.
        return lasting.Times(new(recentWeekdays?.Estimate(known.Times(lasting).Weekdays, neighbours: false, margin), null));
    }

    private static double[] MovingAverage(double[] demand, double[] factors, bool[] usable, int width)
    {
        int count = demand.Length;
        double[] sales = new double[count + 1], exposure = new double[count + 1], levels = new double[count];
        for (int t = 0; t < count; t++)
            (sales[t + 1], exposure[t + 1]) = (sales[t] + demand[t], exposure[t] + (usable[t] ? factors[t] : 0));
        for (int t = 0; t < count; t++)
        {
            int from = Math.Clamp(t - width / 2, 0, Math.Max(0, count - width)), to = Math.Min(count, from + width);
            levels[t] = (sales[to] - sales[from]) / Math.Max(1e-9, exposure[to] - exposure[from]);
        }

        return levels;
    }

    // Not usable: periods that were shut, missing or empty-shelved, and promotions that the retailer announced.
    private static bool[] Usable(ReadOnlySpan<Observation> history)
    {
        bool[] usable = new bool[history.Length];
        double ordinary = 0, count = 0;
        for (int t = 0; t < history.Length; t++)
        {
            usable[t] = history[t] is { Trading: Trading.Open } and not { InStock: false, Sold: 0 };
            if (usable[t] && history[t].Planned is null)
                (ordinary, count) = (ordinary + history[t].Sold, count + 1);
        }

        for (int t = 0; t < history.Length; t++)
            usable[t] &= !(history[t].Planned > DemandFit.Promotion * ordinary / count);
        return usable;
    }

    /// <summary>Variance over mean, from successive differences, which a season or a drift hardly touches.</summary>
    private static double Dispersion(ReadOnlySpan<Observation> history, bool[] usable, double[] levels, double[] factors)
    {
        double squares = 0, means = 0, least = 1;
        for (int t = 1; t < history.Length; t++)
        {
            if (!usable[t] || !usable[t - 1])
                continue;
            double now = levels[t] * factors[t], before = levels[t - 1] * factors[t - 1], step = history[t].Sold - now - (history[t - 1].Sold - before);
            (squares, means) = (squares + step * step, means + now + before);
            least = double.IsInteger(history[t].Sold) ? least : Math.Min(least, 0.01 * levels[t] + 1e-9);
        }

        return Math.Max(least, means > 0 ? squares / means : 1);
    }
}
