using MathNet.Numerics.Statistics;
using SkuGrid.Inventory;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>How long one order of a supplier took.</summary>
/// <param name="Ordered">When it was placed.</param>
/// <param name="Periods">Until it came, less any for which a closure held it back.</param>
/// <param name="IsOpen">Whether it has not come, so that it takes at least that long.</param>
/// <param name="Count">How many orders, of different locations, were alike in all that.</param>
internal readonly record struct LeadTimeSeen(Period Ordered, int Periods, bool IsOpen, int Count = 1);

/// <summary>Learns a supplier's lead times from its orders, starting from what is stated.</summary>
internal static class LeadTimeLearner
{
    /// <summary>
    /// Only the orders of so many of the latest order dates count. The latest orders of a chain would all be too young
    /// to have come.
    /// </summary>
    public const int MostDates = 100;

    // Fewer deliveries than this could all be mishaps or slips.
    private const int FewestDeliveries = 3;

    // What is stated counts as so many deliveries.
    private const double WeightOfStated = 3;

    // An order counts half as much as one that is so many order dates newer.
    private const double HalfLife = 30;

    /// <summary>An order that is later than this is taken to be lost, and no longer to be late.</summary>
    public static int LongestWait(int stated, PeriodCalendar calendar)
    {
        const int Times = 3;
        int week = (int)Math.Ceiling(PeriodCalendar.DaysInWeek / calendar.Days());
        return Times * Math.Max(stated, week);
    }

    /// <summary>The orders that count, for each order date, from the newest.</summary>
    public static IEnumerable<IEnumerable<LeadTimeSeen>> Latest(IEnumerable<LeadTimeSeen> orders) =>
        orders.OrderByDescending(order => order.Ordered).GroupBy(order => order.Ordered).Take(MostDates);

    /// <returns>The chances of 0, 1, 2, … periods; null if the stated lead time is as good as certain.</returns>
    public static double[]? Learn(
        int stated,
        double statedSd,
        IEnumerable<LeadTimeSeen> orders,
        PeriodCalendar calendar
    )
    {
        int lostAfter = stated + LongestWait(stated, calendar);
        IEnumerable<LeadTimeSeen> notLost = orders.Where(order => !order.IsOpen || order.Periods <= lostAfter);
        (LeadTimeSeen Seen, double Weight)[] weighted = [.. Latest(notLost).SelectMany(Weighted)];
        if (weighted.Where(order => !order.Seen.IsOpen).Sum(order => order.Seen.Count) < FewestDeliveries)
            weighted = [];
        if (weighted.Length == 0 && statedSd == 0)
            return null;

        double[] weights = new double[Projection.MaxLeadTime + 1];
        Add(weights, WeightOfStated, LeadTimeChances.Around(Math.Max(stated, statedSd), statedSd));
        AddDelivered(weights, stated, [.. weighted.Where(order => !order.Seen.IsOpen)]);
        foreach (
            (LeadTimeSeen seen, double weight) in weighted.Where(IsOpen).OrderByDescending(order => order.Seen.Periods)
        )
        {
            AddOpen(weights, stated, seen.Periods, weight);
        }

        double[] chances = LeadTimeChances.Trimmed(weights);
        bool isCertain = chances.Length == stated + 1 && chances[stated] > 1 - 1e-6;
        return isCertain ? null : chances;
    }

    // Orders that are alike are merged and sorted, so that sums do not depend on how they were listed.
    private static IEnumerable<(LeadTimeSeen Seen, double Weight)> Weighted(IEnumerable<LeadTimeSeen> ofDate, int age)
    {
        IEnumerable<LeadTimeSeen> merged = ofDate
            .GroupBy(order => (order.Periods, order.IsOpen))
            .OrderBy(alike => alike.Key)
            .Select(alike => alike.First() with { Count = alike.Sum(order => order.Count) });
        return merged.Select(order => (order, order.Count * Math.Pow(0.5, age / HalfLife)));
    }

    private static bool IsOpen((LeadTimeSeen Seen, double Weight) order) => order.Seen.IsOpen;

    private static void Add(double[] weights, double weight, double[] chances)
    {
        for (int periods = 0; periods < chances.Length; periods++)
            weights[Math.Min(periods, weights.Length - 1)] += weight * chances[periods];
    }

    // Many suppliers keep their promise to the day, so only the other deliveries are smoothed, by Silverman's rule.
    private static void AddDelivered(double[] weights, int stated, (LeadTimeSeen Seen, double Weight)[] delivered)
    {
        const double Silverman = 0.9;
        const double QuartileRangeInSds = 1.34;
        double[] offTime =
        [
            .. delivered
                .Where(order => order.Seen.Periods != stated)
                .SelectMany(order => Enumerable.Repeat((double)order.Seen.Periods, order.Seen.Count)),
        ];
        double spread =
            offTime.Length > 1
                ? Math.Min(offTime.StandardDeviation(), offTime.InterquartileRange() / QuartileRangeInSds)
                : 0;
        double bandwidth = Silverman * spread * Math.Pow(Math.Max(1, offTime.Length), -0.2);
        foreach (var alike in delivered.GroupBy(order => order.Seen.Periods))
        {
            double variance = alike.Key == stated ? 0 : bandwidth * bandwidth;
            Add(weights, alike.Sum(order => order.Weight), LeadTimeChances.Spread(Math.Max(0, alike.Key), variance));
        }
    }

    // An open order will take as long as those that took at least as long (Efron, 1967). If none did, it will be late
    // for about half as long again.
    private static void AddOpen(double[] weights, int stated, int atLeast, double weight)
    {
        const double Negligible = 0.01;
        int first = Math.Clamp(atLeast, 0, weights.Length - 1);
        double asLong = weights.Skip(first).Sum();
        if (asLong > Negligible)
        {
            for (int periods = first; periods < weights.Length; periods++)
                weights[periods] *= 1 + weight / asLong;
            return;
        }

        double further = Math.Max(0, first - stated) / 2.0;
        Add(weights, weight, [.. new double[first], .. LeadTimeChances.Spread(further, further * further)]);
    }
}
