using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

/// <summary>When one location was shut, judged period by period from the past alone.</summary>
internal sealed class ShopClosures
{
    private const int Week = PeriodCalendar.DaysInWeek;

    // A period without sales is judged against the last periods that had some: at least and at most this many.
    private const int FewestCompared = 3;
    private const int MostCompared = 28;

    // Silence is no chance where so many SKUs sell in an ordinary period, or where a few do in nearly every one.
    private const double ManySkus = 6;
    private const double FewSkus = 2.5;
    private const double StandardDeviations = 3.5;

    private readonly PeriodCalendar calendar;
    private readonly IReadOnlySet<Period> salesPeriods;
    private readonly HashSet<Period> shut;
    private readonly Period until;

    // The trading of the periods that were judged, since every SKU asks for each of them.
    private readonly Trading[] judged;

    private ShopClosures(
        PeriodCalendar calendar,
        IReadOnlySet<Period> salesPeriods,
        HashSet<Period> shut,
        Period from,
        Period until
    )
    {
        this.calendar = calendar;
        this.salesPeriods = salesPeriods;
        this.shut = shut;
        this.until = until;
        judged = [.. Period.Range(from, until).Select(LookUp)];
    }

    /// <param name="calendar">The periods.</param>
    /// <param name="salesPeriods">Those for which sales have arrived.</param>
    /// <param name="selling">How many of the location's SKUs sold anything in a period.</param>
    /// <param name="from">The first period to judge.</param>
    /// <param name="until">The period after the last.</param>
    public static ShopClosures Judge(
        PeriodCalendar calendar,
        IReadOnlySet<Period> salesPeriods,
        Func<Period, int> selling,
        Period from,
        Period until
    )
    {
        HashSet<Period> shut = [];
        Queue<int> recent = [];
        for (Period period = from; period < until; period++)
        {
            int skusSelling = selling(period);
            if (skusSelling > 0)
                recent.Enqueue(skusSelling);
            else if (salesPeriods.Contains(period) && SilenceIsNoChance(recent))
                shut.Add(period);

            if (recent.Count > MostCompared)
                recent.Dequeue();
        }

        return new(calendar, salesPeriods, shut, from, until);
    }

    public Trading In(Period period)
    {
        int index = judged.Length - (until - period);
        return index >= 0 && index < judged.Length ? judged[index] : LookUp(period);
    }

    /// <summary>The coming periods in which the location will be shut.</summary>
    public Period[] ExpectedFrom(Period period, int count)
    {
        if (calendar.Kind != PeriodKind.Day || shut.Count == 0)
            return [];
        return [.. Period.Range(period, period + count).Where(day => ShutEveryWeek(day) || ShutEveryYear(day))];
    }

    private static bool SilenceIsNoChance(Queue<int> recent)
    {
        if (recent.Count < FewestCompared)
            return false;
        double mean = recent.Average();
        double squares = recent.Sum(count => (count - mean) * (count - mean));
        double sd = Math.Sqrt(squares / (recent.Count - 1));
        return mean >= ManySkus || (mean >= FewSkus && mean > StandardDeviations * sd);
    }

    private Trading LookUp(Period period)
    {
        if (!salesPeriods.Contains(period))
            return Trading.Missing;
        return shut.Contains(period) ? Trading.Shut : Trading.Open;
    }

    /// <summary>Whether a coming day's weekday was shut in each of the last three weeks.</summary>
    private bool ShutEveryWeek(Period day)
    {
        int weeksAhead = (day - until) / Week + 1;
        Period last = day - Week * weeksAhead;
        Period second = last - Week;
        Period third = second - Week;
        if (!shut.Contains(last) || !shut.Contains(second) || !shut.Contains(third))
            return false;

        // A shop that was shut all week was being refitted, and is not shut on every weekday for good.
        bool shutAllWeek = Period.Range(third + 1, second).All(shut.Contains);
        return !shutAllWeek;
    }

    /// <summary>Whether a coming day's date was shut in each of the last two years.</summary>
    private bool ShutEveryYear(Period day)
    {
        DateOnly date = calendar.Start(day);
        return WasShut(date.AddYears(-1)) && WasShut(date.AddYears(-2));
    }

    private bool WasShut(DateOnly date) => shut.Contains(calendar.PeriodOf(date));
}
