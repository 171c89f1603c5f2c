namespace SkuGrid.Planning;

/// <summary>What a planner should look at.</summary>
internal enum Alert
{
    /// <summary>Sales are likely to be lost before an order placed now can help.</summary>
    Stockout,

    /// <summary>The stock will outlast the need by far.</summary>
    Overstock,
    Overdue,
    DemandUp,
    DemandDown,

    /// <summary>Nothing has sold for longer than chance explains, though the books show stock.</summary>
    NoSales,
}

internal static class Alerts
{
    // Three times what chance gives the fit's moving mean of errors.
    private const double Sudden = 1.5;

    // Customers' orders expected since the last sale; chance leaves this many out once in fifty times.
    private const double Silent = 4;

    /// <summary>Marks the order with the alert that has most money riding on it, if any applies.</summary>
    public static Order Raise(Order order, Item item, DemandFit fit, Prior prior, int horizon)
    {
        double penalty = item.CostRatio() * item.HoldingCost, demand = order.LeadTimeDemand + order.Forecast, perPeriod = demand / horizon;
        double sd = order.ForecastSd * Math.Sqrt((double)horizon / (order.Cover ?? 1)), shift = fit.Surprise * fit.Unit * Math.Sqrt(fit.Variance(prior, fit.Mean(prior)) + 1);
        double batch = Math.Max(item.Rules().Smallest, item.Eoq(perPeriod));
        double excess = order.ProjectedStock - order.Forecast - demand - 4 * sd - batch - (item.Divisible ? 0 : 2);

        (Alert? Alert, double Stake) top = (null, 0);
        void Consider(Alert alert, bool applies, double stake) => top = applies && stake > top.Stake ? (alert, stake) : top;
        Consider(Alert.Stockout, order.Shortage() >= Math.Max(fit.Unit, 0.15 * order.LeadTimeDemand), penalty * order.Shortage());
        Consider(Alert.Overstock, excess > 0, item.HoldingCost * excess * Math.Min(4 * horizon + 12, excess / (2 * perPeriod + 1e-9)));
        Consider(Alert.DemandUp, fit.Surprise > Sudden, penalty * shift * horizon);
        Consider(Alert.DemandDown, fit.Surprise < -Sudden, item.HoldingCost * -shift * horizon * horizon);
        Consider(Alert.NoSales, fit.Silence >= Silent && order.OnHand > 0, penalty * Math.Max(demand, fit.Unit));

        // A late delivery is the cause of whatever else shows, and the one thing that a planner can chase.
        if ((order.Overdue ?? 0) + (order.GivenUp ?? 0) is > 0 and var late)
            top = (Alert.Overdue, Math.Max(top.Stake, penalty * Math.Min(late, Math.Max(demand, fit.Unit))));
        return top.Alert is null ? order : order with { Alert = top.Alert, AtStake = Math.Round(top.Stake, 2) };
    }
}
