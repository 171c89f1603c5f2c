using SkuGrid.Planning;

namespace SkuGrid.Tests;

/// <summary>One SKU ticked day after day without a store, on a forecast that the test gives.</summary>
internal sealed class Shop(Item item, Func<int, double> mean, double sd = 0)
{
    /// <summary>Day 0, a Monday.</summary>
    public static readonly DateOnly Start = new(2025, 3, 3);

    private static readonly System.Collections.Concurrent.ConcurrentDictionary<TuningKey, Tuning> Tunings = [];
    private double sold;

    public static Item Usual { get; } = new() { Id = new("A", ""), LeadTime = 1, HoldingCost = 1, GoalValue = 19 };

    public Item Item { get; set; } = item;

    public SkuState State { get; private set; }

    public SupplierClosure[] Closures { get; set; } = [];

    public int Day { get; private set; }

    public double Lost { get; private set; }

    public double Sold { get; private set; }

    public double Fullest { get; private set; }

    public static int Period(int day) => Start.DayNumber + day;

    /// <summary>Ticks, and then meets the day's demand, which is the forecast unless given.</summary>
    public Order Tick(double? count = null, OpenOrder[] open = null, double? demand = null)
    {
        var tick = SkuGrid.Planning.Tick.Begin(State, new()
        {
            Calendar = PeriodCalendar.Daily,
            Period = Period(Day),
            Item = Item,
            Prior = new PoolLearner(PeriodCalendar.Daily, new(Period(0), Period(0))).Finish().For(Item),
            Refit = State is null,
            History = State is null ? [] : [new(Trading.Open, null, sold, 0)],
            Counts = count is { } onHand ? [new(Period(Day), onHand)] : [],
            OpenOrders = open,
            Forecasts = [.. Enumerable.Range(Day, 500).Select(day => new Forecast(Period(day), mean(day), mean(day) > 0 ? sd : 0))],
            SupplierClosures = Closures,
        });
        State = tick.Finish(tick.Key is { } key ? Tunings.GetOrAdd(key, _ => key.Tune(Workspace.Cancellation)) : null);
        double shelf = State.Order.OnHand + State.Pipeline.Schedule(Period(Day), 1)[0], wanted = demand ?? mean(Day);
        sold = Item.TakesBackorders() ? wanted : Math.Min(shelf, wanted);
        (Lost, Sold, Fullest, Day) = (Lost + wanted - sold, Sold + sold, Math.Max(Fullest, shelf), Day + 1);
        return State.Order;
    }

    public double[] Orders(int days) => [.. Enumerable.Range(0, days).Select(_ => Tick().Quantity)];
}

internal static class PoolLearnerExtensions
{
    public static Pool Finish(this PoolLearner learner)
    {
        while (!learner.Done)
            learner.EndPass();
        return learner.Pool;
    }
}
