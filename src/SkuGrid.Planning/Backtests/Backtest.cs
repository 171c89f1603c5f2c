using System.Collections.Concurrent;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Backtests;

/// <summary>
/// Replays recorded sales from empty shelves, through the same <see cref="Tick"/> that the grains run.
/// </summary>
internal sealed class Backtest
{
    // A state that is used for many periods running stays in the cache, and dies before the collector must move it.
    private const int LongestStretch = 28;

    private readonly ConcurrentDictionary<TuningKey, Lazy<Tuning>> tunings = [];
    private readonly Dictionary<HistoryWindow, Pool> pools = [];
    private readonly Period start;
    private readonly bool ownShelf;
    private bool? drawsDeliveries;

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

    /// <summary>The most that each period's orders may be worth.</summary>
    public double? Budget { get; init; }

    /// <summary>The most processors that it may use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public LateDeliveries Late { get; init; } = new(Seed: 1);

    /// <summary>Whether any order can come at another time than it is due.</summary>
    public bool DrawsDeliveries => drawsDeliveries ??= ReplayDeliveries.AreDrawn(History, Late);

    /// <summary>
    /// The policies asked for, checked; or else the items' own, and then the usual ones that suit any.
    /// </summary>
    public Contender[] Contenders(IReadOnlyList<string> asked, Action<string> warn)
    {
        if (asked.Count > 0)
            return [.. asked.Select(name => Checked(Contender.Named(name), warn))];

        string own = OwnName();
        Contender[] trusting = DrawsDeliveries ? [Contender.Trusting] : [];
        IEnumerable<Contender> usual = Contender.Usual.Where(each => each.Name != own && SuitsAny(each));
        return [Contender.OwnPolicies, .. trusting, .. usual];
    }

    /// <param name="contender">What places the orders.</param>
    /// <param name="keepOrders">Whether the result lists the orders.</param>
    /// <param name="periodDone">Called after each period.</param>
    /// <param name="cancellation">Stops the replay.</param>
    public BacktestResult Run(Contender contender, bool keepOrders, Action periodDone, CancellationToken cancellation)
    {
        if (contender.Rule != RuleOfThumb.BestSafetyStock)
            return Replay(contender, keepOrders, periodDone, cancellation);

        static Contender At(double z) => Contender.Of(RuleOfThumb.WithZ(z));
        double best = HindsightSearch.BestZ(z => Replay(At(z), keepOrders: false, () => { }, cancellation).Cost);
        return Replay(At(best), keepOrders, periodDone, cancellation) with { Z = best };
    }

    private BacktestResult Replay(
        Contender contender,
        bool keepOrders,
        Action periodDone,
        CancellationToken cancellation
    )
    {
        Tuning Tune(TuningKey key) => tunings.GetOrAdd(key, _ => new(() => key.Tune(cancellation))).Value;

        var threads = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation };
        var knowledge = ReplayKnowledge.Before(start, History);
        knowledge.Threads = threads;
        var totals = new ReplayTotals(FirstCounted, History.End);
        var fleet = new ReplayFleet(this, contender, knowledge, Tune) { KeepsOrders = keepOrders };
        while (knowledge.Period < History.End)
        {
            ReplayPeriod[] stretch = NextStretch(knowledge, learns: contender.Rule is null);
            ReplayStep[][] steps = fleet.GoThrough(stretch, threads);
            foreach ((int index, ReplayPeriod then) in stretch.Index())
            {
                totals.Add(then.Period, steps.Select(ofSku => ofSku[index]));
                periodDone();
            }

            if (ownShelf)
                knowledge.Record([.. steps.Select(ofSku => ofSku.Single().Sales)]);
        }

        return totals.Result(contender.Name ?? OwnName(), fleet.Skus);
    }

    /// <summary>The periods that each SKU can go through without waiting for the others.</summary>
    private ReplayPeriod[] NextStretch(ReplayKnowledge knowledge, bool learns)
    {
        ReplayPeriod Next()
        {
            // What a policy's own shelf sold is no other replay's history, so its pools cannot be shared.
            if (learns)
                knowledge.Learn(ownShelf ? [] : pools);
            return knowledge.Now;
        }

        if (ownShelf)
            return [Next()];

        // What one SKU's delivery shows of its supplier is known to all the others in the next period.
        int longest = DrawsDeliveries ? 1 : LongestStretch;
        var stretch = new ReplayPeriod[Math.Min(longest, History.End - knowledge.Period)];
        for (int index = 0; index < stretch.Length; index++)
        {
            stretch[index] = Next();
            knowledge.RecordAsSold();
        }

        return stretch;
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
        string kept = contender.Rule is null ? "their own policy" : "the z of their service target";
        if (objections.Length > 0)
            warn($"{objections.Length} SKU(s) keep {kept}, since {objections[0]}");
        return contender;
    }
}
