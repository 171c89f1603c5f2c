using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>
/// A common order-up-to rule that a backtest compares with. It sees a moving window of sales, and no fit.
/// </summary>
internal sealed class RuleOfThumb
{
    private const int Decimals = 3;

    private readonly LevelRule level;

    private RuleOfThumb(string name, LevelRule level)
    {
        Name = name;
        this.level = level;
    }

    private delegate double LevelRule(Item item, double periods, double mean, double sd);

    public static RuleOfThumb DaysOfCover { get; } = new("days-of-cover", CoverAndAThird);

    public static RuleOfThumb SafetyStock { get; } = new("safety-stock", NormalSafetyStock);

    /// <summary>The same with the z that turns out cheapest, which a backtest finds by <see cref="WithZ"/>.</summary>
    public static RuleOfThumb BestSafetyStock { get; } = new("best-safety-stock", NormalSafetyStock);

    public static IReadOnlyList<RuleOfThumb> All { get; } = [DaysOfCover, SafetyStock, BestSafetyStock];

    public string Name { get; }

    /// <summary>
    /// One z for all items that have a cost of shortage. Those with a service target keep the z of that.
    /// </summary>
    public static RuleOfThumb WithZ(double z) =>
        new(BestSafetyStock.Name, (item, periods, mean, sd) =>
            HasCostOfShortage(item) ? Level(z, periods, mean, sd) : NormalSafetyStock(item, periods, mean, sd)
        );

    public static bool HasCostOfShortage(Item item) => item.GoalKind is GoalKind.LostSaleCost or GoalKind.BackorderCost;

    public override string ToString() => Name;

    public bool IsCalled(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public Order Order(SkuPeriod now, OrderTiming timing, ReplayShelf shelf, ReadOnlySpan<Observation> past)
    {
        Item item = now.Item;
        (double mean, double sd) = MovingMoments(past, now.Calendar);
        double target = level(item, timing.Horizon, mean, sd);
        double position = shelf.OnHand + shelf.InTransit;
        double shortfall = Math.Round(target - position, item.Divisible ? Decimals : 0);
        double need = timing.LetsOrder(item) ? Math.Max(0, shortfall) : 0;
        return new()
        {
            Date = now.Calendar.Start(now.Period),
            Sku = item.Id.Sku,
            Location = item.Id.Location,
            Quantity = item.Rules().Apply(need, item.RoomAbove(position)).Quantity,
            Due = now.Calendar.Start(now.Period + timing.LeadTime),
            Policy = Name,
            Supplier = item.Supplier.Length > 0 ? item.Supplier : null,
            Name = item.Name.Length > 0 ? item.Name : null,
            UnitCost = item.UnitCost,
            Size = item.Size,
            OnHand = shelf.OnHand,
            InTransit = shelf.InTransit,
            Target = Math.Round(target, Decimals),
        };
    }

    /// <summary>
    /// What a rule's order hands to its supplier's: demand that stays at its moving average, and the risk of a stock-out
    /// that the rule's level implies.
    /// </summary>
    public static LineOffer? OfferOf(
        Order order,
        SkuPeriod now,
        OrderTiming timing,
        OrderCalendar orders,
        ReadOnlySpan<Observation> past
    )
    {
        (double mean, double sd) = MovingMoments(past, now.Calendar);
        if (!timing.LetsOrder(now.Item) || mean <= 0)
            return null;

        var each = new Moments(mean, sd * sd);
        Moments exposed = timing.Horizon * each;
        double position = order.OnHand + order.InTransit;
        double risk = sd > 0 ? 1 - Normal.CDF(exposed.Mean, exposed.Sd(), order.Target) : 0;
        int periods = LineOffer.PeriodsForecast(now.Calendar);
        Moments untilArrival = timing.LeadTime * each;
        return new()
        {
            Proposed = order.Quantity,
            Position = position,
            SoldUntilArrival = now.Item.TakesBackorders() ? untilArrival : untilArrival.CappedAt(position),
            LeadTime = timing.LeadTime,
            Demand = [each],
            Covers = orders.CoversFrom(now.Period, periods),
            Shortage = new(ShortageKind.ShareOfCycles, risk),
            Most = Math.Min(now.Item.RoomAbove(position), mean * LineOffer.LongestCycle(now.Calendar) - position),
        };
    }

    private static double CoverAndAThird(Item item, double periods, double mean, double sd) =>
        mean * (periods + Math.Ceiling(periods / 3));

    private static double NormalSafetyStock(Item item, double periods, double mean, double sd)
    {
        double service =
            item.GoalKind == GoalKind.LostSaleCost
                ? item.GoalValue / (item.GoalValue + periods * item.HoldingCost + item.CostOfAgeing())
                : item.CriticalRatio();
        return Level(Normal.InvCDF(0, 1, service), periods, mean, sd);
    }

    private static double Level(double z, double periods, double mean, double sd) =>
        mean * periods + z * sd * Math.Sqrt(periods);

    /// <summary>Of the last four weeks, quarter or year, without the periods that sold out.</summary>
    private static (double Mean, double Sd) MovingMoments(ReadOnlySpan<Observation> past, PeriodCalendar calendar)
    {
        int window = calendar.Kind switch
        {
            PeriodKind.Day => 28,
            PeriodKind.Week => 13,
            _ => 12,
        };
        int count = 0;
        double sum = 0;
        double squares = 0;
        foreach (Observation seen in past[Math.Max(0, past.Length - window)..])
        {
            if (seen.Trading == Trading.NotListed || seen.InStock == false)
                continue;
            count++;
            sum += seen.Sold;
            squares += seen.Sold * seen.Sold;
        }

        double mean = sum / Math.Max(1, count);
        double variance = Math.Max(0, squares - sum * mean) / Math.Max(1, count - 1);
        return (mean, Math.Sqrt(variance));
    }
}
