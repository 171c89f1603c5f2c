using System.Runtime.CompilerServices;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

internal enum Trading
{
    Open,

    /// <summary>The SKU has no row in or before this period.</summary>
    NotListed,

    /// <summary>No sales arrived for this period, for any SKU.</summary>
    Missing,

    /// <summary>The whole location sold nothing, where it always sells something.</summary>
    Shut,
}

/// <summary>
/// One SKU's sales in one period. <c>Planned</c> is the retailer's own forecast, where there was one.
/// </summary>
internal readonly record struct Observation(
    Trading Trading,
    bool? InStock,
    double Sold,
    double Returned,
    double? Planned = null
)
{
    /// <summary>The shelf ran empty only by books that no count has ever confirmed.</summary>
    public bool Presumed { get; init; }

    /// <summary>Whether the shop was open and had something to sell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ShowsDemand()
    {
        bool nothingToSell = InStock == false && Sold == 0;
        return Trading == Trading.Open && !nothingToSell;
    }

    /// <summary>Sums dated entries into consecutive periods.</summary>
    /// <param name="entries">The SKU's entries, in date order; those outside the periods are passed over.</param>
    /// <param name="forecasts">The retailer's forecasts for the SKU.</param>
    /// <param name="listed">The period of the SKU's first row of sales, if it has one.</param>
    /// <param name="trading">Whether the SKU's location traded in a period.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="from">The first period.</param>
    /// <param name="until">The period after the last.</param>
    public static Observation[] Series(
        ReadOnlySpan<SalesEntry> entries,
        RetailerForecast[] forecasts,
        Period? listed,
        Func<Period, Trading> trading,
        PeriodCalendar calendar,
        Period from,
        Period until
    )
    {
        var series = new Observation[Math.Max(0, until - from)];
        for (Period period = from; period < until; period++)
        {
            bool isListed = listed is { } firstRow && period >= firstRow;
            series[period - from] = WithoutSales(trading(period), isListed);
        }

        foreach (SalesEntry entry in entries)
        {
            int index = calendar.PeriodOf(entry.Date) - from;
            if (index >= 0 && index < series.Length)
                series[index] = series[index].Plus(entry);
        }

        foreach (RetailerForecast forecast in forecasts)
        {
            int index = forecast.Period - from;
            if (index >= 0 && index < series.Length)
                series[index] = series[index] with { Planned = forecast.Mean / forecast.Share };
        }

        return series;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Observation WithoutSales(Trading ofLocation, bool isListed)
    {
        Trading ofSku = isListed || ofLocation == Trading.Missing ? ofLocation : Trading.NotListed;
        return new(ofSku, InStock: null, Sold: 0, Returned: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Observation Plus(SalesEntry entry) =>
        new(Trading, SalesEntry.Both(InStock, entry.InStock), Sold + entry.Sold, Returned + entry.Returned);
}
