using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Proposing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Settling;

/// <summary>What a SKU's tick hands to its supplier's order, besides the item's settings.</summary>
internal sealed record LineOffer
{
    // Demand is handed over period by period for so long, and taken to go on like its later half.
    private const int DaysForecast = 56;
    private const int LongerPeriodsForecast = 26;

    // A tuning that strays further from the item's own costs does so for reasons that a longer cycle does not share.
    private const double LeastLeaning = 0.25;

    /// <summary>The quantity of its own policy.</summary>
    public required double Proposed { get; init; }

    /// <summary>On hand, and due by the arrival.</summary>
    public required double Position { get; init; }

    public required Moments SoldUntilArrival { get; init; }

    /// <summary>The periods until the arrival, on average.</summary>
    public required double LeadTime { get; init; }

    public double LeadTimeVariance { get; init; }

    /// <summary>That of each period from the arrival on.</summary>
    public required Moments[] Demand { get; init; }

    /// <summary>The periods from the arrival until each later order could arrive.</summary>
    public required int[] Covers { get; init; }

    /// <summary>How much dearer stock is than its holding cost says.</summary>
    public double HoldingFactor { get; init; } = 1;

    public required Shortage Shortage { get; init; }

    /// <summary>The most that fits on the shelf, and is likely to sell within a year.</summary>
    public required double Most { get; init; }

    public static int PeriodsForecast(PeriodCalendar calendar) =>
        calendar.Kind == PeriodKind.Day ? DaysForecast : LongerPeriodsForecast;

    /// <summary>The periods of a year, which no order is meant to outlast.</summary>
    public static int LongestCycle(PeriodCalendar calendar) => (int)(PeriodCalendar.DaysInYear / calendar.Days());

    /// <returns>Null if the SKU cannot order now, or has no demand.</returns>
    public static LineOffer? Of(ProposeInput input, Decision decision)
    {
        Item item = input.Now.Item;
        if (!input.Timing.LetsOrder(item))
            return null;

        var lateness = Lateness.Of(input);
        int arrival = input.Timing.LeadTime + lateness.Delay;
        int periods = Math.Max(input.Timing.Cover, PeriodsForecast(input.Now.Calendar));

        // An offer is stored in single precision, and a backtest must settle on the same figures.
        Moments[] demand = Array.ConvertAll(input.Forecast.Forecaster.Moments(arrival + periods), each => new Moments(
            (float)each.Mean,
            (float)each.Variance
        ));
        var orders = new OrderCalendar(item, input.Now.Calendar, input.Closures);
        var path = new DemandPath(demand[arrival..]);
        if (path.Total(periods).Mean <= 0 && decision.Order.Quantity <= 0)
            return null;

        (double position, Moments sold) = UntilArrival(input, demand.AsSpan(0, arrival), path);
        return new()
        {
            Proposed = decision.Order.Quantity,
            Position = position,
            SoldUntilArrival = sold,
            LeadTime = arrival,
            LeadTimeVariance = lateness.Variance,
            Demand = demand[arrival..],
            Covers = orders.CoversFrom(input.Now.Period, periods),
            HoldingFactor = input.HoldingFactor,
            Shortage = ShortageOf(item, input.ShortageFactor, decision.Leaning),
            Most = Math.Min(Room(input, position, sold), Sellable(input, arrival, path) - position + sold.Mean),
        };
    }

    /// <param name="item">The SKU's settings.</param>
    /// <param name="holdingCost">Its holding cost, or a stand-in where nothing says what a unit is worth.</param>
    /// <param name="calendar">The periods.</param>
    public JointLine ToLine(Item item, double holdingCost, PeriodCalendar calendar)
    {
        var line = new JointLine
        {
            Proposed = Proposed,
            Position = Position,
            SoldUntilArrival = SoldUntilArrival,
            LeadTime = LeadTime,
            LeadTimeVariance = LeadTimeVariance,
            Demand = new(Demand),
            Covers = Covers,
            Whole = !item.Divisible,
            HoldingCost = holdingCost * HoldingFactor,
            Shortage = Shortage,
            LineCost = item.OrderCost ?? 0,
            Rules = item.Rules(),
            Most = Math.Max(0, Most),
            Unit = new(item.UnitCost ?? 0, item.Size ?? 1),
        };
        return item.ShortLife(calendar) is { } life ? WithLife(line, item, life) : line;
    }

    // A target is met whatever is thrown away, so there waste only makes stock dearer.
    private static JointLine WithLife(JointLine line, Item item, int life)
    {
        const double LeastShareOfAgeing = 0.1;
        bool hasTarget = item.GoalKind != GoalKind.LostSaleCost;
        double holding = item.HoldingCost > 0 ? line.HoldingCost : LeastShareOfAgeing * line.HoldingCost;
        return line with
        {
            HoldingCost = holding + (hasTarget ? item.CostOfAgeing() : 0),
            Perishing = new(life, hasTarget ? 0 : item.WasteCostOrDefault(), item.FifoShareOrDefault()),
        };
    }

    private static Shortage ShortageOf(Item item, double shortageFactor, double leaning)
    {
        double allowed = (1 - item.GoalValue) * shortageFactor;
        return item.GoalKind switch
        {
            GoalKind.FillRate => new(ShortageKind.ShareOfDemand, allowed),
            GoalKind.NonStockout => new(ShortageKind.ShareOfPeriods, allowed),
            GoalKind.BackorderCost => new(ShortageKind.Waiting, item.GoalValue),
            _ => new(ShortageKind.Lost, item.GoalValue, Math.Clamp(leaning, LeastLeaning, 1)),
        };
    }

    // What is due before the next order could come counts as being there on arrival.
    private static (double Position, Moments Sold) UntilArrival(
        ProposeInput input,
        ReadOnlySpan<Moments> demand,
        DemandPath afterwards
    )
    {
        Item item = input.Now.Item;
        Pipeline pipeline = input.Books.Pipeline;
        int delay = demand.Length - input.Timing.LeadTime;
        double[] due = pipeline.Schedule(input.Now.Period - delay, demand.Length + input.Timing.Cover);
        double supply = input.Books.Shelf.OnHand(item);
        supply -= FreshView.Of(input)?.ExpiringInHorizon().Sum(lot => lot.Quantity) ?? 0;
        Moments sold = default;
        for (int period = 0; period < demand.Length; period++)
        {
            supply += due[period];
            sold += demand[period];
            if (!item.TakesBackorders())
                sold = sold.CappedAt(Math.Max(0, supply));
        }

        // A late order leaves the shelf to the stock before it, and an early one relieves that.
        double perPeriod = afterwards.Average(from: 0, until: input.Timing.Cover).Mean;
        var ofLateness = new Moments(0, perPeriod * perPeriod * Lateness.Of(input).Variance);
        return (supply + due.Skip(demand.Length).Sum(), sold + ofLateness);
    }

    private static double Room(ProposeInput input, double position, Moments sold)
    {
        const double LowByStandardDeviations = 2;
        double limit = ShelfRoom.RulesBefore(input.Timing.Horizon, input).MaxStock;
        double highStock = position - Math.Max(0, sold.Mean - LowByStandardDeviations * sold.Sd());
        return limit > 0 ? limit - highStock : double.MaxValue;
    }

    // The last unit should be more likely to sell than not, even if the forecast is a little high.
    private static double Sellable(ProposeInput input, int arrival, DemandPath path)
    {
        int year = LongestCycle(input.Now.Calendar);
        double mean = input.Forecast.Forecaster.Means(arrival, year).Sum();
        Moments usual = path.Total(path.Periods.Count);
        double sd = usual.Mean > 0 ? Math.Sqrt(mean * usual.Variance / usual.Mean) : 0;
        return mean - sd / 2;
    }
}
