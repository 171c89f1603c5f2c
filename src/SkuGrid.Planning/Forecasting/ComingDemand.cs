using SkuGrid.Inventory;
using SkuGrid.Inventory.Projections;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Forecasting;

/// <summary>Questions about a forecast that span several periods.</summary>
internal static class ComingDemand
{
    private const double LookAheadDays = 365;
    private const double LeastLookAhead = 24;

    // What sells after a gap of four weeks can be ordered later.
    private const double GapDays = 28;

    /// <summary>How far past its arrival an order looks for the end of a product: a year, and two in months.</summary>
    public static int LookAhead(PeriodCalendar calendar) =>
        (int)Math.Max(LeastLookAhead, LookAheadDays / calendar.Days());

    /// <summary>The periods from an order's arrival until, after its cover, demand stops for a long while.</summary>
    public static Demand[] Remaining(Demand[] fromArrival, int cover, PeriodCalendar calendar)
    {
        int idlePeriods = 0;
        for (int ahead = cover; ahead < fromArrival.Length; ahead++)
        {
            idlePeriods = fromArrival[ahead].Mean > 0 ? 0 : idlePeriods + 1;
            if (idlePeriods * calendar.Days() >= GapDays)
                return fromArrival[..(ahead + 1 - idlePeriods)];
        }

        return fromArrival;
    }

    /// <summary>The demand of several periods as one.</summary>
    public static Demand Total(ReadOnlySpan<Demand> periods, bool divisible)
    {
        if (periods.Length == 1)
            return periods[0];
        var sum = Outlook.Of(periods);
        return Demand.Fit(sum.TotalMean, sum.TotalSd * sum.TotalSd, !divisible);
    }

    public static double TotalMean(ReadOnlySpan<Demand> periods) => Outlook.Of(periods).TotalMean;
}
