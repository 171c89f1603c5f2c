using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Settling;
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
    private readonly List<(Period Arrival, NamedShare Goods)> coming = [];
    private Period? lastReview;
    private Order? order;

    public SkuRecord Record => record;

    public Item Item { get; } = item;

    public ReplayShelf Shelf { get; } = new(item);

    public ForecastScore Forecasts { get; } = new(record);

    /// <summary>After its last tick; null under a rule of thumb.</summary>
    public SkuState? State { get; private set; }

    /// <summary>That of the period being replayed.</summary>
    public Order Order => order ?? throw new InvalidOperationException("The SKU has not ordered yet.");

    /// <summary>Set where that order is left to its supplier's.</summary>
    public LineOffer? Offer { get; private set; }

    public void OrderByTick(TickInput input, Func<TuningKey, Tuning> tune, Period firstCounted)
    {
        State = Tick.Run(State, input, tune);
        Period arrival = input.Period + Item.LeadTime;
        if (Item.Active && arrival >= firstCounted)
            Forecasts.Add(input.ToForecast(State.Fit), arrival);
        order = State.Order;
        Offer = State.Offer;
    }

    /// <param name="rule">The rule.</param>
    /// <param name="now">The SKU and the period.</param>
    /// <param name="past">Its sales so far.</param>
    /// <param name="account">The number of its supplier and location.</param>
    /// <param name="isSettled">Whether its order is settled together with others.</param>
    public void OrderByRule(
        RuleOfThumb rule,
        SkuPeriod now,
        ReadOnlySpan<Observation> past,
        int account,
        bool isSettled
    )
    {
        var orders = new OrderCalendar(Item, now.Calendar, record.SupplierClosures);
        OrderTiming timing = orders.TimingIn(now.Period, lastReview);
        if (timing.Pause == Pause.None)
            lastReview = now.Period;

        Order alone = rule.Order(now, timing, Shelf, past) with { Account = account };
        Offer = isSettled ? RuleOfThumb.OfferOf(alone, now, timing, orders, past) : null;
        order = Offer is null ? alone : alone.Unsettled();
    }

    public void Settle(Order settled, PeriodCalendar calendar)
    {
        order = settled;
        if (State is null)
            return;

        int id = State.Pipeline.LastAmendment + 1;
        var placing = new Amendment(id, State.Period, calendar.PeriodOf(order.Due), order.Quantity, AtSale: false);
        State = State.Amend([placing], order);
    }

    /// <summary>Notes when an order will really arrive, so that its receipt can be given then.</summary>
    public void Expect(Period arrival, NamedShare goods) => coming.Add((arrival, goods));

    /// <summary>The receipt of the period before. Even one of nothing shows that goods come only by receipts.</summary>
    public Receipt ReceiptBefore(Period period, PeriodCalendar calendar)
    {
        NamedShare[] arrived = [.. coming.Where(each => each.Arrival < period).Select(each => each.Goods)];
        coming.RemoveAll(each => each.Arrival < period);
        Period before = period - 1;
        return new(calendar.Start(before), before, before, arrived.Sum(share => share.Quantity)) { Named = arrived };
    }
}
