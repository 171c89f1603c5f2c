using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

/// <summary>The retailer's own forecast for the period that holds a date.</summary>
internal readonly record struct DatedForecast(DateOnly Date, double Mean, double? Sd);

/// <summary>The retailer's own forecast for a period, or for the <c>Share</c> of its days that was given.</summary>
internal readonly record struct RetailerForecast(Period Period, double Mean, double? Sd, double Share = 1)
{
    /// <summary>
    /// A forecast this many times above or below the usual marks a promotion: a period that says nothing of the level.
    /// </summary>
    public const double PromotionRatio = 1.25;

    /// <summary>Sums forecasts for dates into forecasts for periods, in order.</summary>
    public static RetailerForecast[] ByPeriod(IEnumerable<DatedForecast> dated, PeriodCalendar calendar)
    {
        var periods = dated.OrderBy(row => row.Date).GroupBy(row => calendar.PeriodOf(row.Date));
        return [.. periods.Select(rows => Sum(rows.Key, [.. rows], calendar))];
    }

    private static RetailerForecast Sum(Period period, DatedForecast[] rows, PeriodCalendar calendar)
    {
        double mean = rows.Sum(row => row.Mean);
        double variance = rows.Sum(row => row.Sd * row.Sd ?? 0);
        double? sd = rows.All(row => row.Sd is not null) ? Math.Sqrt(variance) : null;
        return new(period, mean, sd, ShareGiven(period, rows, calendar));
    }

    // A lone row on a period's first or last date names the period. Other rows are days, or weeks where they are a
    // week apart.
    private static double ShareGiven(Period period, DatedForecast[] rows, PeriodCalendar calendar)
    {
        DateOnly first = calendar.Start(period);
        DateOnly last = calendar.End(period);
        double daysInPeriod = last.DayNumber - first.DayNumber + 1;
        if (rows is [var only])
            return only.Date == first || only.Date == last ? 1 : 1 / daysInPeriod;

        bool weekly = rows.All(row => row.Date.DayOfWeek == rows[0].Date.DayOfWeek);
        int daysInRow = weekly ? PeriodCalendar.DaysInWeek : 1;
        return Math.Min(1, rows.Length * daysInRow / daysInPeriod);
    }
}
