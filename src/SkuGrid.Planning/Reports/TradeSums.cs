namespace SkuGrid.Planning.Reports;

/// <summary>What some SKUs sold, lost and wasted in some periods, and how well that was foreseen.</summary>
/// <param name="Sold">Units sold.</param>
/// <param name="Lost">Units thought to have been lost.</param>
/// <param name="LostMargin">What those would have earned.</param>
/// <param name="Wasted">Units thrown away.</param>
/// <param name="WasteValue">What they cost.</param>
/// <param name="Judged">The demand that had a forecast.</param>
/// <param name="Error">The sum of its absolute errors.</param>
/// <param name="Excess">The sum of its errors; above 0 where forecasts were too high.</param>
/// <param name="FillDemand">The demand of SKUs that have a fill rate as their target.</param>
/// <param name="FillAsked">The part of it that the targets ask to be served.</param>
/// <param name="FillServed">The part that was.</param>
/// <param name="StockedPeriods">The periods of SKUs that have a target for periods without a stock-out.</param>
/// <param name="StockedAsked">Those that the targets ask to have none.</param>
/// <param name="StockedServed">Those that had none.</param>
internal readonly record struct TradeSums(
    double Sold,
    double Lost,
    double LostMargin,
    double Wasted,
    double WasteValue,
    double Judged,
    double Error,
    double Excess,
    double FillDemand,
    double FillAsked,
    double FillServed,
    double StockedPeriods,
    double StockedAsked,
    double StockedServed
)
{
    public static TradeSums operator +(TradeSums one, TradeSums other) =>
        new(
            one.Sold + other.Sold,
            one.Lost + other.Lost,
            one.LostMargin + other.LostMargin,
            one.Wasted + other.Wasted,
            one.WasteValue + other.WasteValue,
            one.Judged + other.Judged,
            one.Error + other.Error,
            one.Excess + other.Excess,
            one.FillDemand + other.FillDemand,
            one.FillAsked + other.FillAsked,
            one.FillServed + other.FillServed,
            one.StockedPeriods + other.StockedPeriods,
            one.StockedAsked + other.StockedAsked,
            one.StockedServed + other.StockedServed
        );

    public double? FillRate() => Share(Sold, Sold + Lost);

    public double? ForecastError() => Share(Error, Judged);

    public double? ForecastBias() => Share(Excess, Judged);

    public ServiceLevel? FillRateService() => ServiceLevel.Of(FillAsked, FillServed, FillDemand);

    public ServiceLevel? NonStockoutService() => ServiceLevel.Of(StockedAsked, StockedServed, StockedPeriods);

    private static double? Share(double part, double whole) => whole > 0 ? part / whole : null;
}

/// <summary>The service that the targets of some SKUs ask for, and what those SKUs gave. Both are shares.</summary>
internal sealed record ServiceLevel(double Asked, double Achieved)
{
    public static ServiceLevel? Of(double asked, double served, double whole) =>
        whole > 0 ? new(asked / whole, served / whole) : null;
}
