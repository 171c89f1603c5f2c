using SkuGrid.Planning.Reports;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard;

/// <summary>A chart over the plans. Its list is kept, since a chart is built anew for another list.</summary>
internal sealed record Trend(string Title, Series[] Content, bool IsShare = false)
{
    public static Trend Of(Series series) => new(series.Name, [series]);

    /// <summary>A figure of each plan's opening stock. A plan that has none is left out.</summary>
    public static Sample[] OfStock(StockReport report, Func<StockSums, double?> figure) =>
        Points(report, periodsBack: 0, plan => figure(plan.Stock));

    /// <summary>A figure of each plan's trade, which belongs to the period before it.</summary>
    public static Sample[] OfTrade(StockReport report, Func<TradeSums, double?> figure) =>
        Points(report, periodsBack: 1, plan => figure(plan.Trade));

    private static Sample[] Points(StockReport report, int periodsBack, Func<PeriodSums, double?> figure) =>
        [
            .. report
                .Plans.Where(plan => figure(plan) is not null)
                .Select(plan => new Sample(plan.Period.Number - periodsBack, figure(plan) ?? 0)),
        ];
}
