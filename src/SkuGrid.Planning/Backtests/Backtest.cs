using System.Collections.Concurrent;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Backtests;

/// <summary>
/// Replays recorded sales from empty shelves, through the same <see cref="Tick"/> that the grains run.
/// </summary>
internal sealed class Backtest
{
    private readonly ConcurrentDictionary<TuningKey, Lazy<Tuning>> tunings = [];
    private readonly Dictionary<HistoryWindow, Pool> pools = [];
    private readonly Period start;
    private readonly bool ownShelf;

    /// <param name="history">The recorded sales, taken as the demand.</param>
    /// <param name="from">A date in the first period to plan.</param>
    /// <param name="warmup">How many periods at the start are not counted.</param>
    /// <param name="ownShelf">Whether a policy sees only what its own shelf would have sold.</param>
    public Backtest(SalesHistory history, DateOnly from, int warmup, bool ownShelf)
    {
        History = history;
        start = history.Calendar.PeriodOf(from);
        FirstCounted = start + warmup;
        this.ownShelf = ownShelf;

        if (start < history.First || start >= history.End)
        {
            string first = history.Calendar.Name(history.First);
            string last = history.Calendar.Name(history.End - 1);
            throw new InputException("--from", $"the sales run from {first} to {last}.");
        }

        if (FirstCounted >= history.End)
            throw new InputException("--warmup", $"only {Periods} periods follow --from, so none would be counted.");
    }

    public SalesHistory History { get; }

    public Period FirstCounted { get; }

    public int Periods => History.End - start;

    /// <summary>
    /// The policies asked for, checked; or else the items' own, and then the usual ones that suit any.
    /// </summary>
    public Contender[] Contenders(IReadOnlyList<string> asked, Action<string> warn)
    {
        if (asked.Count > 0)
            return [.. asked.Select(name => Checked(Contender.Named(name), warn))];

        string own = OwnName();
        return [Contender.OwnPolicies, .. Contender.Usual.Where(usual => usual.Name != own && SuitsAny(usual))];
    }

    /// <param name="contender">What places the orders.</param>
    /// <param name="keepOrders">Whether the result lists the orders.</param>
    /// <param name="periodDone">Called after each period.</param>
    /// <param name="cancellation">Stops the replay.</param>
    public BacktestResult Run(Contender contender, bool keepOrders, Action periodDone, CancellationToken cancellation)
    {
        ReplaySku[] skus = [.. History.Skus.Select(sku => new ReplaySku(sku, contender.AppliedTo(sku.Item)))];
        var knowledge = ReplayKnowledge.Before(start, History);
        var totals = new ReplayTotals(FirstCounted, History.End, keepOrders);
        for (Period period = start; period < History.End; period++)
        {
            // The last orders stay in the states of the result.
            bool explained = keepOrders || period == History.End - 1;
            Order[] orders = PlaceOrders(skus, contender.Rule, knowledge, explained, cancellation);
            totals.AddOrders(skus, orders);
            knowledge.Record(Trade(skus, orders, period, totals));
            periodDone();
        }

        return totals.Result(contender.Name ?? OwnName(), skus);
    }

    private Order[] PlaceOrders(
        ReplaySku[] skus,
        RuleOfThumb? rule,
        ReplayKnowledge knowledge,
        bool explained,
        CancellationToken cancellation
    )
    {
        // What a policy's own shelf sold is no other replay's history, so its pools cannot be shared.
        if (rule is null)
            knowledge.Learn(ownShelf ? [] : pools);

        Tuning Tune(TuningKey key) => tunings.GetOrAdd(key, _ => new(() => key.Tune(cancellation))).Value;
        Order Place(int sku) =>
            rule is null
                ? skus[sku].OrderByTick(knowledge.InputFor(sku, skus[sku].Item, explained), Tune)
                : skus[sku].OrderByRule(rule, History.Calendar, knowledge.Period, knowledge.Past(sku));

        var orders = new Order[skus.Length];
        Parallel.For(0, skus.Length, new() { CancellationToken = cancellation }, sku => orders[sku] = Place(sku));
        return orders;
    }

    /// <returns>What each SKU's policy gets to see of the period.</returns>
    private Observation[] Trade(ReplaySku[] skus, Order[] orders, Period period, ReplayTotals totals)
    {
        var seen = new Observation[skus.Length];
        for (int index = 0; index < skus.Length; index++)
        {
            ReplaySku sku = skus[index];
            Observation demand = sku.Record.Sales[period];
            var order = new OpenOrder(History.Calendar.PeriodOf(orders[index].Due), orders[index].Quantity);
            bool counted = period >= FirstCounted && sku.Item.Active;

            (Observation ownSales, double cost) = sku.Shelf.Step(period, order, demand, counted);
            if (counted)
                totals.AddCost(period, cost);
            seen[index] = ownShelf ? ownSales : demand;
        }

        return seen;
    }

    private string OwnName()
    {
        NamedPolicy[] own = [.. History.Items.Select(item => item.PolicyOrDefault()).Distinct()];
        return own.Length == 1 ? own[0].Name : "mixed";
    }

    private bool SuitsAny(Contender contender) => History.Items.Any(item => contender.ObjectionTo(item) is null);

    private Contender Checked(Contender contender, Action<string> warn)
    {
        string[] objections = [.. History.Items.Select(contender.ObjectionTo).OfType<string>()];
        if (objections.Length == History.Items.Count)
            throw new InputException("--policy", objections[0]);
        if (objections.Length > 0)
            warn($"{objections.Length} SKU(s) keep their own policy, since {objections[0]}");
        return contender;
    }
}
