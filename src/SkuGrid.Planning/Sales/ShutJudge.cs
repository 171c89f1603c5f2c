using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

/// <summary>Judges period after period, from the past alone, whether one location was shut.</summary>
/// <param name="calendar">The periods.</param>
/// <param name="salesPeriods">Those for which sales have arrived.</param>
/// <param name="selling">How many of the location's SKUs sold anything in a period.</param>
/// <param name="from">The first period to judge.</param>
internal sealed class ShutJudge(
    PeriodCalendar calendar,
    IReadOnlySet<Period> salesPeriods,
    Func<Period, int> selling,
    Period from
)
{
    // A period without sales is judged against the last periods that had some: at least and at most this many.
    private const int FewestCompared = 3;
    private const int MostCompared = 28;

    // Silence is no chance where so many SKUs sell in an ordinary period, or where a few do in nearly every one.
    private const double ManySkus = 6;
    private const double FewSkus = 2.5;
    private const double StandardDeviations = 3.5;

    private readonly List<Trading> judged = [];
    private readonly Queue<int> recent = [];
    private bool wasEverShut;

    /// <summary>The closures as they are known before a period. Each call carries on from the last.</summary>
    public ShopClosures Until(Period until)
    {
        for (Period period = from + judged.Count; period < until; period++)
        {
            judged.Add(Judge(period));
            wasEverShut |= judged[^1] == Trading.Shut;
        }

        return new(calendar, salesPeriods, judged, from, until) { AreAny = wasEverShut };
    }

    private Trading Judge(Period period)
    {
        int skusSelling = selling(period);
        if (skusSelling > 0)
            recent.Enqueue(skusSelling);
        if (recent.Count > MostCompared)
            recent.Dequeue();

        if (!salesPeriods.Contains(period))
            return Trading.Missing;
        return skusSelling == 0 && SilenceIsNoChance() ? Trading.Shut : Trading.Open;
    }

    private bool SilenceIsNoChance()
    {
        if (recent.Count < FewestCompared)
            return false;

        double mean = recent.Average();
        double squares = recent.Sum(count => (count - mean) * (count - mean));
        double sd = Math.Sqrt(squares / (recent.Count - 1));
        return mean >= ManySkus || (mean >= FewSkus && mean > StandardDeviations * sd);
    }
}
