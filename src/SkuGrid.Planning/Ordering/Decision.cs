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
    /// <summary>The demand of several periods as one.</summary>
    public static Demand Total(ReadOnlySpan<Demand> periods, bool divisible) =>
        periods.Length == 1 ? periods[0] : Outlook.Of(periods) is var sum ? Demand.Fit(sum.TotalMean, sum.TotalSd * sum.TotalSd, !divisible) : Demand.None;
}
