using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>The stock of some SKUs, and their trade before it.</summary>
/// <param name="Skus">How many they are.</param>
/// <param name="Unpriced">Those without a unit cost, which the values leave out.</param>
/// <param name="OnHand">Units in stock.</param>
/// <param name="StockValue">The same at unit cost.</param>
/// <param name="DaysOfCover">How long that lasts at the usual demand.</param>
/// <param name="Dead">The units of SKUs that have not sold in 90 days.</param>
/// <param name="DeadValue">The same at unit cost.</param>
/// <param name="Sold">Units sold.</param>
/// <param name="Lost">Units thought to have been lost.</param>
/// <param name="LostMargin">What those would have earned.</param>
/// <param name="Wasted">Units thrown away.</param>
/// <param name="WasteValue">What they cost.</param>
/// <param name="FillRate">The share of demand that was served.</param>
/// <param name="FillRateService">For the SKUs that have a fill rate as their target.</param>
/// <param name="NonStockoutService">For those that have a target for periods without a stock-out.</param>
/// <param name="ForecastError">The sum of the absolute errors one period ahead, over the sum of demand.</param>
/// <param name="ForecastBias">The same with their signs; above 0 where the forecasts were too high.</param>
internal sealed record StockFigures(
    int Skus,
    int Unpriced,
    double OnHand,
    double StockValue,
    double? DaysOfCover,
    double Dead,
    double DeadValue,
    double Sold,
    double Lost,
    double LostMargin,
    double Wasted,
    double WasteValue,
    double? FillRate,
    ServiceLevel? FillRateService,
    ServiceLevel? NonStockoutService,
    double? ForecastError,
    double? ForecastBias
)
{
    private const int Decimals = 5;

    public static StockFigures Of(StockSums stock, TradeSums trade, PeriodCalendar calendar) =>
        new(
            (int)stock.Skus,
            (int)stock.Unpriced,
            Rounded(stock.OnHand),
            Rounded(stock.StockValue),
            Rounded(stock.DaysOfCover(calendar)),
            Rounded(stock.Dead),
            Rounded(stock.DeadValue),
            Rounded(trade.Sold),
            Rounded(trade.Lost),
            Rounded(trade.LostMargin),
            Rounded(trade.Wasted),
            Rounded(trade.WasteValue),
            Rounded(trade.FillRate()),
            Rounded(trade.FillRateService()),
            Rounded(trade.NonStockoutService()),
            Rounded(trade.ForecastError()),
            Rounded(trade.ForecastBias())
        );

    private static double Rounded(double value) => Math.Round(value, Decimals);

    private static double? Rounded(double? value) => value is { } known ? Rounded(known) : null;

    private static ServiceLevel? Rounded(ServiceLevel? service) =>
        service is null ? null : new(Rounded(service.Asked), Rounded(service.Achieved));
}

/// <param name="Date">The first date of the period planned.</param>
/// <param name="Figures">Its opening stock, and the trade of the period before it.</param>
internal sealed record PlanFigures(DateOnly Date, StockFigures Figures);

/// <param name="Name">A group, supplier, location or class.</param>
/// <param name="Figures">Its latest stock, and its trade in the last four weeks or month.</param>
internal sealed record PartFigures(string Name, StockFigures Figures);

/// <param name="Plans">The last 90, oldest first.</param>
/// <param name="Parts">The largest stock first.</param>
internal sealed record StockAnswer(PlanFigures[] Plans, PartFigures[] Parts);

/// <summary>Stock, service and forecast error, over time and by part.</summary>
internal static class ReportEndpoints
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/stock", StockAsync)
            .WithSummary(
                "Stock, lost margin, waste, service and forecast error, by plan and `by` group, supplier, location or class."
            );

    private static Task<StockAnswer> StockAsync(
        Inquiry store,
        string? location,
        string? group,
        string? supplier,
        string? @class,
        string? by
    )
    {
        SkuFilter filter = new SkuFilter(Search: null, location, group, supplier, Class: @class).Checked();
        Breakdown breakdown = InputQuery.ParseChoice<Breakdown>(by, nameof(by)) ?? Breakdown.Group;
        return store.ReadAsync(session => AnswerAsync(session, filter, breakdown));
    }

    private static async Task<StockAnswer> AnswerAsync(Session session, SkuFilter filter, Breakdown by)
    {
        if (await StockReport.ReadAsync(session, filter) is not { } report)
            return new([], []);

        PeriodCalendar calendar = report.Calendar;
        PlanFigures OfPlan(PeriodSums plan) =>
            new(calendar.Start(plan.Period), StockFigures.Of(plan.Stock, plan.Trade, calendar));
        PartFigures OfPart(PartSums part) => new(part.Name, StockFigures.Of(part.Stock, part.Trade, calendar));

        PartSums[] parts = await report.PartsAsync(session, filter, by);
        return new([.. report.Plans.Select(OfPlan)], [.. parts.Select(OfPart)]);
    }
}
