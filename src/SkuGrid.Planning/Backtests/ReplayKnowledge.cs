using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>What was known when a period was planned.</summary>
/// <param name="Period">The period to plan.</param>
/// <param name="Closures">By location.</param>
/// <param name="Priors">What the pool lends each SKU.</param>
/// <param name="PoolIsNew">Whether the fits start again.</param>
internal sealed record ReplayPeriod(
    Period Period,
    Dictionary<string, ShopClosures> Closures,
    Prior[] Priors,
    bool PoolIsNew
);

/// <summary>What a replayed tick is told of its supplier.</summary>
/// <param name="IsSettled">Whether its order is settled together with others.</param>
/// <param name="LeadTimes">The chances of 0, 1, 2, … periods; null where the lead time is taken as certain.</param>
/// <param name="Receipt">That of the period before, where deliveries are drawn.</param>
internal readonly record struct ReplaySupply(bool IsSettled, double[]? LeadTimes, Receipt? Receipt);

/// <summary>
/// Stands in for the store during a replay. A tick gets only the sales before its <see cref="ReplayPeriod"/>, and what
/// was learned before any later ones were told. SKUs go by their index in the history.
/// </summary>
internal sealed class ReplayKnowledge
{
    private readonly SalesHistory history;
    private readonly Observation[][] known;
    private readonly Dictionary<string, int[]> sellingByLocation;
    private readonly Dictionary<string, ShutJudge> judges;
    private readonly HashSet<Period> salesPeriods = [];
    private Dictionary<string, ShopClosures> closuresByLocation = [];
    private Prior[] priors = [];
    private HistoryWindow? window;
    private bool poolIsNew;

    private ReplayKnowledge(SalesHistory history)
    {
        int periods = history.End - history.First;
        IEnumerable<string> locations = history.Items.Select(item => item.Id.Location).Distinct();
        this.history = history;
        known = [.. history.Items.Select(_ => new Observation[periods])];
        sellingByLocation = locations.ToDictionary(location => location, _ => new int[periods]);
        judges = sellingByLocation.ToDictionary(
            each => each.Key,
            each => new ShutJudge(
                history.Calendar,
                salesPeriods,
                period => each.Value[period - history.First],
                history.First
            )
        );
        Period = history.First;
    }

    /// <summary>The period to plan; all before it are known.</summary>
    public Period Period { get; private set; }

    /// <summary>Bounds and stops the learning of a pool.</summary>
    public ParallelOptions? Threads { get; set; }

    public ReplayPeriod Now => new(Period, closuresByLocation, priors, poolIsNew);

    /// <summary>Knows the recorded sales before a period.</summary>
    public static ReplayKnowledge Before(Period start, SalesHistory history)
    {
        var knowledge = new ReplayKnowledge(history);
        while (knowledge.Period < start)
            knowledge.RecordAsSold();
        return knowledge;
    }

    public ReadOnlySpan<Observation> Past(int sku, Period until) => Between(sku, history.First, until);

    /// <summary>Takes the recorded sales of the current period, and moves on to the next.</summary>
    public void RecordAsSold() => Record([.. history.Skus.Select(sku => sku.Sales[Period])]);

    /// <summary>Takes each SKU's sales of the current period, and moves on to the next.</summary>
    public void Record(Observation[] seen)
    {
        int index = Period - history.First;
        for (int sku = 0; sku < known.Length; sku++)
        {
            known[sku][index] = seen[sku];
            if (seen[sku].Sold > 0)
                sellingByLocation[LocationOf(sku)][index]++;
        }

        salesPeriods.Add(Period);
        Period++;
    }

    /// <summary>Brings closures and the pool up to the current period.</summary>
    /// <param name="pools">
    /// Pools that replays of the very same sales have learned; those learned here are added.
    /// </param>
    public void Learn(Dictionary<HistoryWindow, Pool> pools)
    {
        closuresByLocation = judges.ToDictionary(each => each.Key, each => each.Value.Until(Period));
        bool isFirstPeriod = window is null;
        MarkClosures(from: isFirstPeriod ? history.First : Period - 1);

        var current = HistoryWindow.For(history.Calendar, history.First, Period);
        poolIsNew = current != window;
        if (!poolIsNew)
            return;

        window = current;
        if (!pools.TryGetValue(current, out Pool? pool))
        {
            pool = LearnPool(current);
            pools[current] = pool;
        }

        priors = [.. history.Items.Select(pool.For)];
    }

    /// <param name="sku">The SKU.</param>
    /// <param name="item">Its settings in this replay.</param>
    /// <param name="then">The period to plan.</param>
    /// <param name="explained">Whether the order's reasons will be read.</param>
    /// <param name="supply">What is known of its supplier.</param>
    public TickInput InputFor(int sku, Item item, ReplayPeriod then, bool explained, ReplaySupply supply = default)
    {
        SkuRecord record = history.Skus[sku];
        Period period = then.Period;
        Period firstUnseen = then.PoolIsNew ? then.Priors[sku].Window.From : period - 1;
        var orders = new OrderCalendar(item, history.Calendar, record.SupplierClosures);
        int reach = TickInput.Reach(orders, history.Calendar, supply.IsSettled, supply.LeadTimes);
        return new()
        {
            Calendar = history.Calendar,
            Period = period,
            Item = item,
            Prior = then.Priors[sku],
            Refit = then.PoolIsNew,
            History = Between(sku, firstUnseen, period).ToArray(),
            HistoryOfLike = then.PoolIsNew ? HistoryOfLike(item, firstUnseen, period) : [],
            Forecasts = record.Forecasts,
            Announced = record.Announced,
            Shut = then.Closures[LocationOf(sku)].ExpectedFrom(period, reach, record.Announced.Events),
            SupplierClosures = record.SupplierClosures,
            Account = explained ? history.Accounts[Account.Of(item)] : null,
            IsSettledJointly = supply.IsSettled,
            LeadTimes = supply.LeadTimes,
            Receipts = supply.Receipt is { } receipt ? [receipt] : [],
            IsReplay = true,
            WantsOnlyQuantity = !explained,
        };
    }

    private Observation[] HistoryOfLike(Item item, Period from, Period until)
    {
        if (item.Like is not { } code || history.IndexOf(item.Id with { Sku = code }) is not { } like)
            return [];
        return Between(like, from, until).ToArray();
    }

    private string LocationOf(int sku) => history.Items[sku].Id.Location;

    private Span<Observation> Between(int sku, Period from, Period until) =>
        known[sku].AsSpan(from - history.First, until - from);

    private void MarkClosures(Period from)
    {
        for (int sku = 0; sku < known.Length; sku++)
        {
            ShopClosures closures = closuresByLocation[LocationOf(sku)];
            Span<Observation> unmarked = Between(sku, from, Period);
            for (int index = 0; index < unmarked.Length; index++)
            {
                if (unmarked[index].Trading == Trading.Open)
                    unmarked[index] = unmarked[index] with { Trading = closures.In(from + index) };
            }
        }
    }

    private Pool LearnPool(HistoryWindow current)
    {
        var learner = new PoolLearner(history.Calendar, current, history.Skus.Any(sku => !sku.Announced.IsEmpty()));
        PoolHistory PastOf(int sku) =>
            new(
                known[sku].AsMemory(current.From - history.First, current.Cut - current.From),
                history.Skus[sku].Announced
            );

        while (!learner.Done)
            learner.EndPass(learner.Pass.Measure(history.Items, PastOf, Threads));

        return learner.Pool;
    }
}
