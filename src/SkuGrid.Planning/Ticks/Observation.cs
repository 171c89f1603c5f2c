namespace SkuGrid.Planning;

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

/// <summary>The retailer's own forecast for a period, or for the <c>Share</c> of its days that was given.</summary>
internal readonly record struct Forecast(int Period, double Mean, double? Sd, double Share = 1)
{
    /// <summary>Sums forecasts for dates into forecasts for periods, in order.</summary>
    public static Forecast[] ByPeriod(IEnumerable<DatedForecast> dated, PeriodCalendar calendar) =>
        [.. dated.OrderBy(row => row.Date).GroupBy(row => calendar.PeriodOf(row.Date)).Select(rows => Sum(rows.Key, [.. rows], calendar))];

    private static Forecast Sum(int period, DatedForecast[] rows, PeriodCalendar calendar)
    {
        // A lone row on a period's first or last date names the period. Other rows are days, or weeks where they are a week apart.
        (int first, int end) = (calendar.Start(period).DayNumber, calendar.Start(period + 1).DayNumber);
        double days = rows is [{ Date.DayNumber: var day }] ? day == first || day == end - 1 ? end - first : 1
            : rows.Length * (rows.All(row => row.Date.DayOfWeek == rows[0].Date.DayOfWeek) ? 7 : 1);
        return new(period, rows.Sum(row => row.Mean), rows.All(row => row.Sd is not null) ? Math.Sqrt(rows.Sum(row => row.Sd * row.Sd ?? 0)) : null, Math.Min(1, days / (end - first)));
    }
}

/// <summary>One SKU's sales in one period. <c>Planned</c> is the retailer's own forecast, where there was one.</summary>
internal readonly record struct Observation(Trading Trading, bool? InStock, double Sold, double Returned, double? Planned = null)
{
    /// <summary>The shelf ran empty only by books that no count has ever confirmed.</summary>
    public bool Presumed { get; init; }

    /// <summary>Sums dated entries into the periods from <paramref name="from"/> up to, but without, <paramref name="until"/>.</summary>
    /// <param name="entries">The SKU's entries, in date order; those outside the periods are passed over.</param>
    /// <param name="forecasts">The retailer's forecasts for the SKU.</param>
    /// <param name="listed">The period of the SKU's first row of sales, if it has one.</param>
    /// <param name="trading">Whether the SKU's location traded in a period.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="from">The first period.</param>
    /// <param name="until">The period after the last.</param>
    public static Observation[] Series(
        ReadOnlySpan<SalesEntry> entries, Forecast[] forecasts, int? listed, Func<int, Trading> trading, PeriodCalendar calendar, int from, int until)
    {
        var series = new Observation[Math.Max(0, until - from)];
        for (int i = 0; i < series.Length; i++)
        {
            Trading status = trading(from + i);
            series[i] = new(status == Trading.Missing || from + i >= listed ? status : Trading.NotListed, null, 0, 0);
        }

        foreach (SalesEntry entry in entries)
        {
            int i = calendar.PeriodOf(entry.Date) - from;
            if (i >= 0 && i < series.Length)
                series[i] = new(series[i].Trading, SalesEntry.Both(series[i].InStock, entry.InStock), series[i].Sold + entry.Sold, series[i].Returned + entry.Returned);
        }

        foreach (Forecast forecast in forecasts.Where(forecast => forecast.Period >= from && forecast.Period < until))
            series[forecast.Period - from] = series[forecast.Period - from] with { Planned = forecast.Mean / forecast.Share };
        return series;
    }
}
