using System.Collections.Concurrent;
using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Replays recorded sales from empty shelves, through the same <see cref="Tick"/> that the grains run.</summary>
internal sealed class Backtest
{
    private readonly ConcurrentDictionary<TuningKey, Lazy<Tuning>> tunings = [];
    private readonly Dictionary<HistoryWindow, Pool> pools = [];
    private readonly int start;
    private readonly bool ownShelf;

    /// <param name="history">The recorded sales, taken as the demand.</param>
    /// <param name="from">A date in the first period to plan.</param>
    /// <param name="warmup">How many periods at the start are not counted.</param>
    /// <param name="ownShelf">Whether a policy sees only what its own shelf would have sold.</param>
    public Backtest(SalesHistory history, DateOnly from, int warmup, bool ownShelf)
    {
        (History, start, this.ownShelf) = (history, history.Calendar.PeriodOf(from), ownShelf);
        FirstCounted = start + warmup;
        if (start < history.First || start >= history.End)
            throw new InputException("--from", $"the sales run from {history.Calendar.Name(history.First)} to {history.Calendar.Name(history.End - 1)}.");
        if (FirstCounted >= history.End)
            throw new InputException("--warmup", $"only {history.End - start} periods follow --from, so none would be counted.");
    }

    public static IReadOnlyList<string> PolicyNames { get; } = [.. Planning.Policies.Names, RuleOfThumb.DaysOfCover, RuleOfThumb.SafetyStock];

    public SalesHistory History { get; }

    public int FirstCounted { get; }

    public int Periods => History.End - start;

    private string OwnName => History.Items.Select(item => item.PolicyName()).Distinct().ToArray() is [var only] ? only : "mixed";

    /// <summary>The policies asked for, checked; or the items' own, as null, and then the common rules.</summary>
    public string?[] Policies(IReadOnlyList<string> asked, Action<string> warn) => asked.Count == 0
        ? [null, .. ((string[])[PolicyFamily.Pil.Name, PolicyFamily.BaseStock.Name, RuleOfThumb.DaysOfCover, RuleOfThumb.SafetyStock]).Where(name => name != OwnName && History.Items.Any(item => Objection(item, name) is null))]
        : [.. asked.Select(name => Checked(name, warn))];

    /// <param name="policy">The policy for every item; null for each item's own.</param>
    /// <param name="keepOrders">Whether the result lists the orders.</param>
    /// <param name="periodDone">Called after each period.</param>
    /// <param name="cancellation">Stops the replay.</param>
    public BacktestResult Run(string? policy, bool keepOrders, Action periodDone, CancellationToken cancellation)
    {
        bool rule = policy is RuleOfThumb.DaysOfCover or RuleOfThumb.SafetyStock;
        Item[] items = [.. History.Items.Select(item => policy is null || Objection(item, policy) is not null ? item : With(item, policy))];
        int?[] reviews = new int?[items.Length];
        ReplayShelf[] shelves = [.. items.Select(item => new ReplayShelf(item))];
        (var states, var placed, var knowledge) = (new SkuState?[items.Length], new Order[items.Length], new ReplayKnowledge(History, start));
        double[] costByPeriod = new double[History.End - FirstCounted];
        (List<Order> orders, int stoodIn) = ([], 0);
        for (int period = start; period < History.End; period++, periodDone())
        {
            if (!rule)
                knowledge.Learn(ownShelf ? [] : pools);
            Parallel.For(0, items.Length, new() { CancellationToken = cancellation }, i =>
                placed[i] = rule ? ByRule(items[i], period, shelves[i], knowledge.Past(i), ref reviews[i]) : (states[i] = Plan(states[i], knowledge.InputFor(i, items[i]), cancellation)).Order);
            stoodIn += placed.Count(order => order.InsteadOf is not null);
            if (keepOrders)
                orders.AddRange(placed.Where((_, i) => items[i].Active));

            knowledge.Record(i =>
            {
                Observation recorded = History.Series[i][period - History.First];
                (double sold, double cost) = shelves[i].Step(period, History.Calendar.PeriodOf(placed[i].Due), placed[i].Quantity, recorded, counted: period >= FirstCounted && items[i].Active);
                costByPeriod[Math.Max(0, period - FirstCounted)] += cost;
                return ownShelf ? recorded with { Sold = sold, InStock = recorded.InStock != false && (items[i].TakesBackorders() || shelves[i].OnHand > recorded.Returned) } : recorded;
            });
        }

        double demand = shelves.Sum(shelf => shelf.Demand), meanOrders = shelves.Sum(shelf => shelf.Orders.Count > 0 ? shelf.Orders.Mean : 0);
        return new(
            policy ?? OwnName,
            shelves.Sum(shelf => shelf.HoldingCost),
            shelves.Sum(shelf => shelf.LostSaleCost),
            demand > 0 ? 1 - shelves.Sum(shelf => shelf.Lost) / demand : 1,
            shelves.Sum(shelf => shelf.Stock) / costByPeriod.Length,
            meanOrders > 0 ? shelves.Sum(shelf => shelf.Orders.Count > 1 ? shelf.Orders.StandardDeviation : 0) / meanOrders : 0)
        {
            BackorderCost = shelves.Sum(shelf => shelf.BackorderCost),
            OrderCost = shelves.Sum(shelf => shelf.OrderCost),
            StoodIn = stoodIn,
            CostByPeriod = costByPeriod,
            CostBySku = [.. shelves.Select(shelf => shelf.Cost)],
            Orders = orders,
            States = states,
        };
    }

    private static Item With(Item item, string policy) => policy == item.PolicyName() ? item : item with { Policy = policy, PolicyParameter = null, OrderSize = null, Rejection = null };

    private static string? Objection(Item item, string policy) => policy is RuleOfThumb.DaysOfCover or RuleOfThumb.SafetyStock ? null : Planning.Policies.Objection(With(item, policy))?.Cause;

    private string Checked(string asked, Action<string> warn)
    {
        string name = Planning.Policies.Named(asked) ?? PolicyNames.FirstOrDefault(known => known.Equals(asked, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException("--policy", $"'{asked}' is not a policy. Choose from {string.Join(", ", PolicyNames)}.");
        if (History.Items.Select(item => Objection(item, name)).OfType<string>().ToArray() is [var cause, ..] causes)
            warn(causes.Length < History.Items.Count ? $"{causes.Length} SKU(s) keep their own policy, since {cause}" : throw new InputException("--policy", cause));
        return name;
    }

    private SkuState Plan(SkuState? before, TickInput input, CancellationToken cancellation)
    {
        var tick = Tick.Begin(before, input);
        return tick.Finish(tick.Key is { } key ? tunings.GetOrAdd(key, _ => new(() => key.Tune(cancellation))).Value : null);
    }

    private Order ByRule(Item item, int period, ReplayShelf shelf, ReadOnlySpan<Observation> past, ref int? lastReview)
    {
        var when = OrderCalendar.For(item, History.Calendar, SupplierClosure.Of(History.SupplierClosures, item), period, lastReview);
        lastReview = when.Pause == Pause.None ? period : lastReview;
        double level = RuleOfThumb.Level(item, when, History.Calendar, past), position = shelf.OnHand + shelf.InTransit;
        double need = item.Active && when.Pause == Pause.None ? Math.Max(0, Math.Round(level - position, item.Divisible ? 3 : 0)) : 0;
        return new()
        {
            Date = History.Calendar.Start(period),
            Sku = item.Id.Sku,
            Location = item.Id.Location,
            Quantity = item.Rules().Apply(need, Math.Floor(item.MaxStock - position ?? double.PositiveInfinity)).Quantity,
            Due = History.Calendar.Start(period + when.LeadTime),
            Policy = item.Policy,
            OnHand = shelf.OnHand,
            InTransit = shelf.InTransit,
            Target = Math.Round(level, 3),
        };
    }
}
