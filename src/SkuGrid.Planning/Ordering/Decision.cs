using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>An order, and what the policy saw and aimed at.</summary>
internal sealed record Decision(AllowedOrder Order, double Target, double ProjectedStock, double StockoutChance);

/// <summary>How one kind of SKU turns its supply and forecast into an order.</summary>
internal interface IOrdering
{
    /// <summary>The policy that decides. It is not the item's own where that one cannot hold the problem.</summary>
    string Policy { get; }

    /// <summary>The tuning that <see cref="Decide"/> needs, if any.</summary>
    TuningKey? Key { get; }

    /// <param name="supply">Net stock after this period's arrival, then what is due in each period through that of the order's arrival.</param>
    /// <param name="cover">The periods from then that the order must last.</param>
    /// <param name="rules">The item's, with less room where later goods will need some.</param>
    /// <param name="tuning">The tuning for <see cref="Key"/>.</param>
    Decision Decide(double[] supply, int cover, OrderRules rules, Tuning? tuning);
}

internal static class Forecasts
{
    /// <summary>How far past its arrival an order looks for the end of a product: a year.</summary>
    public static int LookAhead(PeriodCalendar calendar) => (int)Math.Max(24, 365 / calendar.Days());

    /// <summary>The periods from an order's arrival until demand stops for four weeks after its cover. What sells later can be ordered later.</summary>
    public static Demand[] Remaining(Demand[] fromArrival, int cover, PeriodCalendar calendar)
    {
        for (int t = cover, idle = 0; t < fromArrival.Length; t++)
        {
            if ((idle = fromArrival[t].Mean > 0 ? 0 : idle + 1) * calendar.Days() >= 28)
                return fromArrival[..(t + 1 - idle)];
        }

        return fromArrival;
    }

    /// <summary>The demand of several periods as one.</summary>
    public static Demand Total(ReadOnlySpan<Demand> periods, bool divisible) =>
        periods.Length == 1 ? periods[0] : Outlook.Of(periods) is var sum ? Demand.Fit(sum.TotalMean, sum.TotalSd * sum.TotalSd, !divisible) : Demand.None;
}
