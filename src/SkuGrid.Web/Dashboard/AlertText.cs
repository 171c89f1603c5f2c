using SkuGrid.Planning.Explaining;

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

    public static string AtStake(Order order) => Show.Money(order.AtStake ?? 0);

    public static string Why(Order order) =>
        order.Alert switch
        {
            Alert.Stockout => WhyStockout(order),
            Alert.Overstock => WhyOverstock(order),
            Alert.Expiring => WasteText.Expiring(order),
            Alert.Overdue => WhyOverdue(order),
            Alert.DemandUp => $"Sales have run well above the forecast; the latest were {Show.Units(order.Sold)}.",
            Alert.DemandDown => $"Sales have run well below the forecast; the latest were {Show.Units(order.Sold)}.",
            Alert.NoSales =>
                $"Nothing has sold for a while, though the books show {Show.Units(order.OnHand)}. Check the shelf.",
            _ => "",
        };

    private static string WhyStockout(Order order)
    {
        double shortage = order.Shortage();
        int decimals = shortage < 2 ? 1 : 0;
        string shortBy = Show.Units(Math.Round(shortage, decimals));
        return $"Short by {shortBy} on average before a new order can arrive on {Show.Day(order.Due)}, "
            + $"with {Show.Units(order.OnHand)} on hand and {Show.Units(order.InTransit)} in transit.";
    }

    private static string WhyOverstock(Order order)
    {
        string position = Show.Units(order.OnHand + order.InTransit);
        string demand = Show.Units(order.LeadTimeDemand + order.Forecast);
        return $"{position} on hand and in transit, where {demand} would sell before the next delivery.";
    }

    private static string WhyOverdue(Order order) =>
        order.Overdue is { } late
            ? $"{Show.Units(late)} should have arrived by now."
            : $"{Show.Units(order.GivenUp ?? 0)} never came, and were given up.";
}
