using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>The sums of a forecast's errors.</summary>
internal readonly record struct ErrorSums(double Signed, double Absolute)
{
    public ErrorSums Plus(double error) => new(Signed + error, Absolute + Math.Abs(error));
}

/// <summary>Holds one SKU's forecasts against its recorded sales, in the periods whose sales show all demand.</summary>
internal sealed class ForecastScore(SkuRecord record)
{
    public int Periods { get; private set; }

    public int InBand { get; private set; }

    public double Demand { get; private set; }

    public ErrorSums Own { get; private set; }

    public ErrorSums Naive { get; private set; }

    /// <param name="input">What was known when a period was planned.</param>
    /// <param name="target">The period, that one or a later, whose forecast is scored.</param>
    public void Add(ForecastInput input, Period target)
    {
        if (target >= record.Sales.End || !IsWhole(record.Sales[target]))
            return;

        double sold = record.Sales[target].Sold;
        DemandEstimate forecast = new Forecaster(input).Singly(target - input.Now.Period, periods: 1)[0];
        Periods++;
        InBand += IsInBand(sold, forecast) ? 1 : 0;
        Demand += sold;
        Own = Own.Plus(forecast.Mean - sold);
        Naive = Naive.Plus(SeasonalNaive(input.Now, target) - sold);
    }

    private static bool IsWhole(Observation seen) => seen is { Trading: Trading.Open, InStock: not false };

    private bool IsInBand(double sold, DemandEstimate forecast)
    {
        if (forecast.Mean <= 0)
            return sold == 0;

        bool divisible = record.Item.Divisible;
        double AtLeast(double quantity) =>
            CensoredDemand.ChanceOfAtLeast(quantity, forecast.Mean, forecast.Variance, divisible);
        double atMost = 1 - AtLeast(divisible ? sold : sold + 1);
        return AtLeast(sold) > PeriodForecast.Tail && atMost >= PeriodForecast.Tail;
    }

    /// <summary>
    /// The latest sales on the same weekday, or in the same week or month of a year; failing that, the latest.
    /// </summary>
    private double SeasonalNaive(SkuPeriod now, Period target)
    {
        int cycle = now.Calendar.Kind == PeriodKind.Day ? PeriodCalendar.DaysInWeek : Season.YearSlots(now.Calendar);
        int cyclesBack = (target - now.Period) / cycle + 1;
        return LatestSales(target - cyclesBack * cycle, step: cycle) ?? LatestSales(now.Period - 1, step: 1) ?? 0;
    }

    private double? LatestSales(Period from, int step)
    {
        for (Period period = from; period >= record.Sales.First; period -= step)
        {
            if (IsWhole(record.Sales[period]))
                return record.Sales[period].Sold;
        }

        return null;
    }
}
