using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Explaining;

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

    /// <summary>Much of the stock will expire before it is sold.</summary>
    Expiring,
}

/// <summary>Finds the alert that has most money riding on it. One that does not apply has none.</summary>
internal readonly struct Alerts(Order order, Item item, RecentSales recent, int horizon, double cycle)
{
    // A smaller share of the demand in the lead time is lost in the ordinary course of things.
    private const double NotableShortage = 0.15;

    // Three times what chance gives the fit's moving mean of errors.
    private const double Sudden = 1.5;

    // Customers' orders expected since the last sale; chance leaves this many out once in fifty times.
    private const double Silent = 4;

    // Stock is in excess beyond a second horizon's demand, so many standard deviations, a batch and a few spare units.
    private const double AmpleStandardDeviations = 4;
    private const double SpareUnits = 2;

    // An excess is charged for at most so many horizons and periods, even if it will never sell.
    private const int HorizonsCharged = 4;
    private const int PeriodsCharged = 12;
    private const double NoDemand = 1e-9;

    private const int MoneyDecimals = 2;

    // A target implies a cost too, but that is a few cents of holding, and no money that a buyer would know.
    private double LostSaleCost
    {
        get
        {
            double margin = item.Margin() ?? 0;
            bool goesByMargin = item.HasServiceTarget() && margin > 0;
            return goesByMargin ? margin : item.CostRatio() * item.WeightOfStock();
        }
    }

    private double HorizonDemand => order.LeadTimeDemand + order.Forecast;

    /// <summary>Marks the order with its alert, if any applies.</summary>
    /// <param name="order">The order.</param>
    /// <param name="item">Its settings.</param>
    /// <param name="recent">Its last sales.</param>
    /// <param name="horizon">The periods until a later order can arrive.</param>
    /// <param name="cycle">The periods that its supplier's orders may be meant to last; 0 where it orders alone.</param>
    public static Order Raise(Order order, Item item, RecentSales recent, int horizon, double cycle)
    {
        (Alert? alert, double stake) = new Alerts(order, item, recent, horizon, cycle).MostPressing();
        return alert is null ? order : order with { Alert = alert, AtStake = Math.Round(stake, MoneyDecimals) };
    }

    private (Alert? Alert, double Stake) MostPressing()
    {
        ReadOnlySpan<(Alert Alert, double Stake)> candidates =
        [
            (Alert.Stockout, StockoutStake()),
            (Alert.Overstock, OverstockStake()),
            (Alert.DemandUp, DemandUpStake()),
            (Alert.DemandDown, DemandDownStake()),
            (Alert.NoSales, NoSalesStake()),
            (Alert.Expiring, ExpiringStake()),
        ];
        (Alert? Alert, double Stake) top = (null, 0);
        foreach ((Alert Alert, double Stake) candidate in candidates)
        {
            if (candidate.Stake > top.Stake)
                top = candidate;
        }

        // A late delivery is the cause of whatever else shows, and the one thing that a planner can chase.
        double late = (order.Overdue ?? 0) + (order.GivenUp ?? 0);
        return late > 0 ? (Alert.Overdue, Math.Max(top.Stake, OverdueStake(late))) : top;
    }

    private double StockoutStake()
    {
        double notable = Math.Max(recent.Unit, NotableShortage * order.LeadTimeDemand);
        return order.Shortage() >= notable ? LostSaleCost * order.Shortage() : 0;
    }

    private double OverstockStake()
    {
        double perPeriod = HorizonDemand / horizon;
        double sd = order.ForecastSd * Math.Sqrt((double)horizon / (order.Cover ?? 1));
        double ownBatch = Math.Max(item.Rules().Smallest, item.Eoq(perPeriod));
        double batch = Math.Max(ownBatch, cycle * perPeriod);
        double spare = item.Divisible ? 0 : SpareUnits;
        double afterCover = order.ProjectedStock - order.Forecast;
        double excess = afterCover - HorizonDemand - AmpleStandardDeviations * sd - batch - spare;
        if (excess <= 0 || order.HasMuchExpiring())
            return 0;

        // On average a unit stays half as long as the excess takes to sell.
        double stay = excess / (2 * perPeriod + NoDemand);
        return item.WeightOfStock() * excess * Math.Min(HorizonsCharged * horizon + PeriodsCharged, stay);
    }

    private double ExpiringStake()
    {
        double eachUnit = item.WasteCostOrDefault() > 0 ? item.WasteCostOrDefault() : LostSaleCost;
        return order.HasMuchExpiring() ? eachUnit * order.Expiring ?? 0 : 0;
    }

    private double DemandUpStake() => recent.Surprise > Sudden ? LostSaleCost * recent.Shift * horizon : 0;

    private double DemandDownStake() =>
        recent.Surprise < -Sudden ? item.WeightOfStock() * -recent.Shift * horizon * horizon : 0;

    private double NoSalesStake()
    {
        bool applies = recent.MissedCustomers >= Silent && order.OnHand > 0;
        return applies ? LostSaleCost * Math.Max(HorizonDemand, recent.Unit) : 0;
    }

    private double OverdueStake(double late) => LostSaleCost * Math.Min(late, Math.Max(HorizonDemand, recent.Unit));
}
