using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Studies;

namespace SkuGrid.Web.Dashboard;

/// <summary>Sums of stock in words: in money where unit costs are known, and otherwise in units.</summary>
internal static class StockText
{
    public static string LostLabel(StockSums stock) => stock.HasMoney() ? "Lost margin" : "Lost sales";

    public static string Worth(this ShopText shop, StockSums stock, double money, double units) =>
        stock.HasMoney() ? shop.Amount(money) : shop.Counted(Math.Round(units), "unit");

    /// <summary>Where next to nothing sells, the exact number would only be noise.</summary>
    public static string DaysOfCover(this ShopText shop, double? days)
    {
        const int Most = 999;
        return days > Most ? $"over {Most}" : shop.Units(days);
    }

    public static string? Cover(this ShopText shop, StockSums stock) =>
        stock.DaysOfCover(shop.Calendar) is { } days ? $"{shop.DaysOfCover(days)} days of cover" : null;

    public static string AverageStock(this ShopText shop, StudyTrial trial) =>
        trial.StockValue > 0 ? shop.Amount(trial.StockValue) : shop.Counted(Math.Round(trial.Stock), "unit");

    /// <summary>The periods that the recent trade is summed over.</summary>
    public static string Recent(this ShopText shop, StockReport report)
    {
        int plans = report.RecentPlans.Count();
        return plans == 1 ? $"last {shop.Calendar.Noun()}" : $"last {shop.Periods(plans)} planned";
    }
}
