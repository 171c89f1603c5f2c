namespace SkuGrid.Planning;

/// <summary>When one location was shut, judged period by period from the past alone.</summary>
internal sealed class ShopClosures
{
    private const int Remembered = 28;

    private readonly PeriodCalendar calendar;
    private readonly IReadOnlySet<int> salesPeriods;
    private readonly HashSet<int> shut = [];
    private readonly int until;

    /// <param name="calendar">The periods.</param>
    /// <param name="salesPeriods">Those for which sales have arrived.</param>
    /// <param name="selling">How many of the location's SKUs sold anything in a period.</param>
    /// <param name="from">The first period to judge.</param>
    /// <param name="until">The period after the last.</param>
    public ShopClosures(PeriodCalendar calendar, IReadOnlySet<int> salesPeriods, Func<int, int> selling, int from, int until)
    {
        (this.calendar, this.salesPeriods, this.until) = (calendar, salesPeriods, until);
        Queue<int> recent = [];
        for (int period = from; period < until; period++)
        {
            if (selling(period) is > 0 and var count)
            {
                recent.Enqueue(count);
                if (recent.Count > Remembered)
                    recent.Dequeue();
            }
            else if (recent.Count >= 3 && salesPeriods.Contains(period) && CouldNotBeChance(recent))
            {
                shut.Add(period);
            }
        }
    }

    public Trading In(int period) => !salesPeriods.Contains(period) ? Trading.Missing : shut.Contains(period) ? Trading.Shut : Trading.Open;

    /// <summary>The coming periods in which the location will be shut.</summary>
    public int[] ExpectedFrom(int period, int count) => calendar.Kind != PeriodKind.Day || shut.Count == 0 ? [] : [.. Enumerable.Range(period, count).Where(Expected)];

    /// <summary>Whether a coming day's weekday was shut in each of the last three weeks, or its date in each of the last two years.</summary>
    private bool Expected(int period)
    {
        int last = period - 7 * ((period - until) / 7 + 1);

        // A shop that was shut all week was being refitted, and is not shut on every weekday for good.
        bool weekly = shut.Contains(last) && shut.Contains(last - 7) && shut.Contains(last - 14) && !Enumerable.Range(last - 13, 6).All(shut.Contains);
        return weekly || (shut.Contains(calendar.Start(period).AddYears(-1).DayNumber) && shut.Contains(calendar.Start(period).AddYears(-2).DayNumber));
    }

    // Either many SKUs sell in an ordinary period, or a few sell in nearly every one.
    private static bool CouldNotBeChance(Queue<int> recent)
    {
        double mean = recent.Average(), sd = Math.Sqrt(recent.Sum(count => (count - mean) * (count - mean)) / (recent.Count - 1));
        return mean >= 6 || (mean >= 2.5 && mean > 3.5 * sd);
    }
}
