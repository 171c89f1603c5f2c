using System.Numerics.Tensors;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>
/// The price cuts of one location, summed by group. A SKU's rivals are the other members of the narrowest group that
/// has any. The sums are whole numbers, so they do not depend on the order of the SKUs.
/// </summary>
/// <param name="calendar">The periods.</param>
/// <param name="from">The first period.</param>
/// <param name="until">The period after the last.</param>
internal sealed class Rivalry(PeriodCalendar calendar, Period from, Period until)
{
    // A price is held against the highest of so many days before its week.
    private const int DaysRemembered = 91;

    private readonly Dictionary<string, int> members = [];
    private readonly Dictionary<string, int[]> sums = [];

    public Period From => from;

    /// <summary>Spans that end before this day make no difference.</summary>
    public DateOnly FirstDayRead => calendar.Start(from).AddDays(-DaysRemembered - PeriodCalendar.DaysInWeek);

    /// <param name="group">A SKU's.</param>
    /// <param name="spans">Its promotions and prices, in order.</param>
    public void Add(string group, PromotionSpan[] spans)
    {
        int[]? cuts = CutsOf(spans);
        foreach (string path in GroupPaths.Of(group))
        {
            members[path] = members.GetValueOrDefault(path) + 1;
            if (cuts is null)
                continue;
            if (sums.TryGetValue(path, out int[]? sum))
                TensorPrimitives.Add(sum, cuts, sum);
            else
                sums[path] = [.. cuts];
        }
    }

    /// <summary>Of a SKU that was added with the same group and spans.</summary>
    public RivalCuts For(string group, PromotionSpan[] spans)
    {
        if (sums.Count == 0)
            return RivalCuts.None;

        string? shared = GroupPaths.Of(group).LastOrDefault(path => members.GetValueOrDefault(path) > 1);
        if (shared is null || !sums.TryGetValue(shared, out int[]? sum))
            return RivalCuts.None;

        int[] ofRivals = [.. sum];
        if (CutsOf(spans) is { } own)
            TensorPrimitives.Subtract(ofRivals, own, ofRivals);
        TensorPrimitives.Divide(ofRivals, members[shared] - 1, ofRivals);
        return new(from, ofRivals);
    }

    private static double HighestPrice(PromotionSpan[] spans, DateOnly first, DateOnly until)
    {
        double highest = 0;
        for (int i = PromotionSpans.FirstEndingFrom(spans, first); i < spans.Length && spans[i].From < until; i++)
            highest = Math.Max(highest, spans[i].Price ?? 0);
        return highest;
    }

    /// <returns>Null where no price is cut.</returns>
    private int[]? CutsOf(PromotionSpan[] spans)
    {
        if (!Array.Exists(spans, span => span.Price is not null))
            return null;

        int[] cuts = new int[until - from];
        DateOnly week = default;
        double logHighest = 0;
        for (Period period = from; period < until; period++)
        {
            var offer = Offer.In(period, spans, calendar);
            if (offer.PricedShare == 0)
                continue;

            DateOnly first = calendar.Start(period);
            DateOnly monday = PeriodCalendar.MondayOf(first);
            if (monday != week)
                logHighest = Math.Log(HighestPrice(spans, monday.AddDays(-DaysRemembered), monday));
            week = monday;

            double cut = offer.PricedShare * Math.Clamp(logHighest - offer.LogPrice, 0, PromotionSpan.DeepestCut);
            cuts[period - from] = (int)Math.Round(RivalCuts.PerUnit * cut);
        }

        return cuts.AsSpan().ContainsAnyExcept(0) ? cuts : null;
    }
}
