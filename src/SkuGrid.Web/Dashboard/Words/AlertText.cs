using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Reports;

namespace SkuGrid.Web.Dashboard;

/// <summary>An order's alert in a planner's words.</summary>
internal static class AlertText
{
    public static string Name(Alert alert) =>
        alert switch
        {
            Alert.Stockout => "Likely stock-out",
            Alert.DemandUp => "Demand up",
            Alert.DemandDown => "Demand down",
            Alert.NoSales => "No sales",
            Alert.Expiring => "Will expire",
            _ => alert.ToString(),
        };

    /// <summary>Without a unit cost the stake may be only nominal, and is given no currency.</summary>
    public static string AtStake(this ShopText shop, Order order) =>
        order.UnitCost is null ? shop.Units(order.AtStake ?? 0) : shop.Amount(order.AtStake ?? 0);

    public static string WhyAlert(this ShopText shop, Order order) =>
        order.Alert switch
        {
            Alert.Stockout => WhyStockout(shop, order),
            Alert.Overstock => WhyOverstock(shop, order),
            Alert.Expiring => shop.Words(WasteText.Expiring(order)),
            Alert.Overdue => WhyOverdue(shop, order),
            Alert.DemandUp => $"Lately, sales have run well above the forecast. {LastSales(shop, order)}",
            Alert.DemandDown => $"Lately, sales have run well below the forecast. {LastSales(shop, order)}",
            Alert.NoSales =>
                $"Nothing has sold for a while, though the books show {shop.Units(order.OnHand)}. Check the shelf.",
            _ => "",
        };

    /// <summary>Why a line needs a look, besides its alert.</summary>
    public static IEnumerable<string> Cautions(this ShopText shop, Order order)
    {
        if (order.UsualSales is { } usual)
            yield return $"This is far above the usual sales of {shop.Units(usual)} a {shop.Calendar.Noun()}.";

        if (order.MayBeASlip())
            yield return "This is many times what is needed. Is it a slip?";

        if (order.BreaksAPack())
            yield return $"It comes in packs of {shop.Quantity(order.PackSize ?? 1)}.";

        if (WasteText.WillMostlyExpire(order))
            yield return "Most of this order will expire unsold.";

        if (order.Unchecked is { } periods)
            yield return $"It has not been counted for {shop.Periods(periods)}, so its stock is a guess.";

        if (order.Doubts is { } doubts)
            yield return shop.Words(doubts);
    }

    private static string LastSales(ShopText shop, Order order) =>
        $"The last {shop.Calendar.Noun()} sold {shop.Units(order.Sold)}.";

    private static string WhyStockout(ShopText shop, Order order)
    {
        double shortage = order.Shortage();
        int decimals = shortage < 2 ? 1 : 0;
        string shortBy = shop.Units(Math.Round(shortage, decimals));
        return $"Short by {shortBy} on average before a new order can arrive on {Show.Day(order.Due)}, "
            + $"with {shop.Units(order.OnHand)} on hand and {shop.Units(order.InTransit)} in transit.";
    }

    private static string WhyOverstock(ShopText shop, Order order)
    {
        string position = shop.Units(order.OnHand + order.InTransit);
        string demand = shop.Units(order.LeadTimeDemand + order.Forecast);
        return $"{position} on hand and in transit, where {demand} would sell before the next delivery.";
    }

    private static string WhyOverdue(ShopText shop, Order order) =>
        order.Overdue is { } late
            ? $"{shop.Units(late)} should have arrived by now."
            : $"{shop.Units(order.GivenUp ?? 0)} never came, and were given up.";
}
