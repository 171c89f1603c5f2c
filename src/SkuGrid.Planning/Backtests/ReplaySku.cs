using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Backtests;

/// <summary>One SKU during a replay: its true shelf, and what its policy remembers.</summary>
/// <param name="record">Its recorded past.</param>
/// <param name="item">Its settings, with the policy being tried.</param>
internal sealed class ReplaySku(SkuRecord record, Item item)
{
    private Period? lastReview;

    public SkuRecord Record => record;

    public Item Item { get; } = item;

    public ReplayShelf Shelf { get; } = new(item);

    public ForecastScore Forecasts { get; } = new(record);

    /// <summary>After its last tick; null under a rule of thumb.</summary>
    public SkuState? State { get; private set; }

    public Order OrderByTick(TickInput input, Func<TuningKey, Tuning> tune, Period firstCounted)
    {
        State = Tick.Run(State, input, tune);
        Period arrival = input.Period + Item.LeadTime;
        if (Item.Active && arrival >= firstCounted)
            Forecasts.Add(input.ToForecast(State.Fit), arrival);
        return State.Order;
    }

    public Order OrderByRule(RuleOfThumb rule, PeriodCalendar calendar, Period period, ReadOnlySpan<Observation> past)
    {
        OrderTiming timing = new OrderCalendar(Item, calendar, record.SupplierClosures).TimingIn(period, lastReview);
        if (timing.Pause == Pause.None)
            lastReview = period;
        return rule.Order(new(Item, calendar, period), timing, Shelf, past);
    }
}
