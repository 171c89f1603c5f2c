using System.Collections.Concurrent;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Tests;

/// <summary>One SKU ticked day after day without a store, on a forecast that the test gives.</summary>
/// <param name="item">The SKU's settings.</param>
/// <param name="mean">The forecast for each day, counted from <see cref="Start"/>.</param>
/// <param name="sd">The standard deviation of a day's demand, on days that have any.</param>
internal sealed class Shop(Item item, Func<int, double> mean, double sd = 0)
{
    /// <summary>Day 0, a Monday.</summary>
    public static readonly DateOnly Start = new(2025, 3, 3);

    private const int ForecastDays = 500;

    private static readonly ConcurrentDictionary<TuningKey, Tuning> Tunings = [];

    private double soldYesterday;

    public static Item Usual { get; } =
        new()
        {
            Id = new("A", ""),
            LeadTime = 1,
            HoldingCost = 1,
            GoalValue = 19,
        };

    public Item Item { get; set; } = item;

    public SkuState State { get; private set; }

    public SupplierClosure[] Closures { get; set; } = [];

    /// <summary>The day of the next tick.</summary>
    public int Day { get; private set; }

    public double Lost { get; private set; }

    public double Sold { get; private set; }

    /// <summary>The most that was on the shelf after a day's delivery.</summary>
    public double Fullest { get; private set; }

    public static Period Period(int day) => new(Start.DayNumber + day);

    /// <summary>The supplier is closed from the first to the last day, both included.</summary>
    public static SupplierClosure Closure(int firstDay, int lastDay) =>
        new("", Start.AddDays(firstDay), Start.AddDays(lastDay));

    public static OpenOrder OnOrder(double quantity, int dueDay) => new(Period(dueDay), quantity);

    /// <summary>Ticks, and then meets the day's demand, which is the forecast unless given.</summary>
    public Order Tick(double? count = null, OpenOrder[] open = null, double? demand = null)
    {
        State = SkuGrid.Planning.Ticks.Tick.Run(State, TodaysInput(count, open), TuningFor);
        Sell(demand ?? mean(Day));
        Day++;
        return State.Order;
    }

    /// <summary>Ticks so many days, and gives the quantities ordered.</summary>
    public double[] Orders(int days) => [.. Ticks(days).Select(order => order.Quantity)];

    public Order[] Ticks(int days) => [.. Enumerable.Range(0, days).Select(_ => Tick())];

    private static Tuning TuningFor(TuningKey key) => Tunings.GetOrAdd(key, _ => key.Tune(Workspace.Cancellation));

    private TickInput TodaysInput(double? count, OpenOrder[] open)
    {
        bool isFirstTick = State is null;
        Pool emptyPool = new PoolLearner(
            PeriodCalendar.Daily,
            new(Period(0), Period(0)),
            hasAnnouncements: false
        ).Finish();
        return new()
        {
            Calendar = PeriodCalendar.Daily,
            Period = Period(Day),
            Item = Item,
            Prior = emptyPool.For(Item),
            Refit = isFirstTick,
            History = isFirstTick ? [] : [new(Trading.Open, null, soldYesterday, 0)],
            Counts = count is { } onHand ? [new(Period(Day), onHand)] : [],
            OpenOrders = open,
            Forecasts = [.. Enumerable.Range(Day, ForecastDays).Select(ForecastFor)],
            SupplierClosures = Closures,
        };
    }

    private RetailerForecast ForecastFor(int day)
    {
        double expected = mean(day);
        return new(Period(day), expected, expected > 0 ? sd : 0);
    }

    private void Sell(double wanted)
    {
        double delivered = State.Pipeline.Schedule(Period(Day), 1)[0];
        double shelf = State.Order.OnHand + delivered;
        double sold = Item.TakesBackorders() ? wanted : Math.Min(shelf, wanted);

        Lost = Lost + wanted - sold;
        Sold += sold;
        Fullest = Math.Max(Fullest, shelf);
        soldYesterday = sold;
    }
}

internal static class PoolLearnerExtensions
{
    public static Pool Finish(this PoolLearner learner)
    {
        while (!learner.Done)
            learner.EndPass(new(learner.Pass.Calendar));
        return learner.Pool;
    }
}
