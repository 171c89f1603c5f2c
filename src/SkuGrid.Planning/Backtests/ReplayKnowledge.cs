namespace SkuGrid.Planning;

/// <summary>
/// Stands in for the store during a replay. It is told each period's sales only after that period's orders are placed,
/// so nothing that it hands to a tick can come from the future.
/// </summary>
internal sealed class ReplayKnowledge
{
    private readonly SalesHistory history;
    private readonly Observation[][] known;
    private readonly Dictionary<string, int[]> selling = [];
    private readonly HashSet<int> salesPeriods = [];
    private readonly Prior[] priors;
    private Dictionary<string, ShopClosures> closures = [];
    private HistoryWindow? window;
    private bool relearned;

    public ReplayKnowledge(SalesHistory history, int start)
    {
        (this.history, Period, priors) = (history, history.First, new Prior[history.Items.Count]);
        known = [.. history.Items.Select(_ => new Observation[history.End - history.First])];
        foreach (Item item in history.Items)
            selling[item.Id.Location] = new int[history.End - history.First];
        while (Period < start)
            Record(i => history.Series[i][Period - history.First]);
    }

    /// <summary>The period to plan; all before it are known.</summary>
    public int Period { get; private set; }

    public ReadOnlySpan<Observation> Past(int item) => known[item].AsSpan(0, Period - history.First);

    /// <summary>Takes each item's sales of the current period, and moves on to the next.</summary>
    public void Record(Func<int, Observation> seen)
    {
        for (int i = 0; i < known.Length; i++)
            selling[history.Items[i].Id.Location][Period - history.First] += (known[i][Period - history.First] = seen(i)).Sold > 0 ? 1 : 0;
        salesPeriods.Add(Period++);
    }

    /// <summary>Brings closures and the pool up to the current period.</summary>
    /// <param name="pools">Pools that replays of the very same sales have learned; those learned here are added.</param>
    public void Learn(Dictionary<HistoryWindow, Pool> pools)
    {
        closures = selling.ToDictionary(location => location.Key, location => new ShopClosures(history.Calendar, salesPeriods, period => location.Value[period - history.First], history.First, Period));
        for (int i = 0; i < known.Length; i++)
        {
            ShopClosures ofItem = closures[history.Items[i].Id.Location];
            for (int period = window is null ? history.First : Period - 1; period < Period; period++)
            {
                ref Observation seen = ref known[i][period - history.First];
                seen = seen.Trading == Trading.Open ? seen with { Trading = ofItem.In(period) } : seen;
            }
        }

        var now = HistoryWindow.For(history.Calendar, history.First, Period);
        if (!(relearned = now != window))
            return;
        window = now;
        if (!pools.TryGetValue(now, out Pool? pool))
        {
            var learner = new PoolLearner(history.Calendar, now);
            for (; !learner.Done; learner.EndPass())
            {
                for (int i = 0; i < known.Length; i++)
                    learner.Add(history.Items[i], known[i].AsSpan((now.From - history.First)..(now.Cut - history.First)));
            }

            pools[now] = pool = learner.Pool;
        }

        for (int i = 0; i < known.Length; i++)
            priors[i] = pool.For(history.Items[i]);
    }

    public TickInput InputFor(int index, Item item) => new()
    {
        Calendar = history.Calendar,
        Period = Period,
        Item = item,
        Prior = priors[index],
        Refit = relearned,
        History = Past(index)[(relearned ? priors[index].Window.From - history.First : ^1)..].ToArray(),
        Forecasts = history.Forecasts[index],
        Shut = closures[item.Id.Location].ExpectedFrom(Period, TickInput.Reach(item, SupplierClosure.Of(history.SupplierClosures, item))),
        SupplierClosures = SupplierClosure.Of(history.SupplierClosures, item),
    };
}
