using SkuGrid.Planning.Reports;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>The service and the forecasts so far, and replays of the stored sales.</summary>
public partial class ResultsPage
{
    private StockReport? report;
    private Trend[] trends = [];

    internal override async Task LoadListAsync()
    {
        SkuFilter filter = PlaceFilter;
        report = await ReadAsync(session => StockReport.ReadAsync(session, filter));
        trends = report is { Plans.Count: > 1 } ? TrendsOf(report) : [];
    }

    private static Trend[] TrendsOf(StockReport sums)
    {
        Series[] service =
        [
            new("All products", Mark.Line, Colour: 0, Trend.OfTrade(sums, trade => trade.FillRate())),
            new(
                "With a fill rate",
                Mark.Line,
                Colour: 1,
                Trend.OfTrade(sums, trade => trade.FillRateService()?.Achieved)
            ),
            new("Asked of those", Mark.Dashed, Colour: 5, Trend.OfTrade(sums, trade => trade.FillRateService()?.Asked)),
        ];
        Series[] forecasts =
        [
            new("Error", Mark.Line, Colour: 2, Trend.OfTrade(sums, trade => 100 * trade.ForecastError())),
            new("Bias", Mark.Line, Colour: 4, Trend.OfTrade(sums, trade => 100 * trade.ForecastBias())),
        ];
        return [new("Demand served", service, IsShare: true), new("Forecast error, % of demand", forecasts)];
    }

    private string Against(ServiceLevel service) => $"against {Shop.Percent(service.Asked)} asked";
}
