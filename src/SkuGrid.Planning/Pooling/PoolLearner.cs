using MathNet.Numerics.Statistics;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// Learns a <see cref="Pool"/> from a few passes over every SKU's history, in memory that grows with the groups and
/// not with the sales: first the lifts of promotions and events, then the common seasons, then those down the groups,
/// then those of locations. The fit's constants are learned twice, the second time from a fit that already has the
/// first. That fit also shows how service targets would have been kept.
/// </summary>
/// <param name="calendar">The periods.</param>
/// <param name="window">The history to learn from.</param>
/// <param name="hasAnnouncements">Whether any SKU has promotions, prices or events.</param>
internal sealed class PoolLearner(PeriodCalendar calendar, HistoryWindow window, bool hasAnnouncements)
{
    // The constants are a handful of numbers, and more SKUs than this would not change them.
    private const int SkusForConstants = 3000;

    // Enough to measure a shortage of 1% to within about a tenth of itself.
    private const int MostServiceTrials = 40_000;

    // By how many standard errors a node's season must exceed what noise would give.
    private const double SeasonMargin = 0.5;

    // By node: how many of its SKUs have sold anything.
    private readonly Dictionary<string, int> members = [];
    private readonly Dictionary<string, Node> nodes = [];
    private readonly LiftLearner lifts = new();
    private readonly ServiceTally[] service = ServiceTrials.NewTallies();
    private ConstantsLearner constants = new(calendar, ages: false);
    private Pass pass = hasAnnouncements ? Pass.Kinds : Pass.Common;

    private enum Pass
    {
        /// <summary>The two passes of the <see cref="LiftLearner"/>.</summary>
        Kinds,
        Lifts,

        /// <summary>Counts the members of every node, and learns a first season that is common to all SKUs.</summary>
        Common,

        /// <summary>Learns seasons and levels anew, down the groups, and a first set of constants.</summary>
        Groups,

        /// <summary>Learns what each location adds to the seasons, and the constants again, with ageing.</summary>
        Locations,

        Done,
    }

    /// <summary>The pool as learned so far.</summary>
    public Pool Pool { get; private set; } = new(window, [], [], FitConstants.Default);

    public int PassesLeft => Pass.Done - pass;

    public bool Done => pass == Pass.Done;

    /// <summary>
    /// Measures SKUs on all cores, and adds them up in their order, so that the sums are always the same.
    /// </summary>
    /// <param name="items">The next SKUs of this pass.</param>
    /// <param name="pastAt">The history of the item at an index.</param>
    public void Add(IReadOnlyList<Item> items, Func<int, PoolHistory> pastAt)
    {
        T[] OfEach<T>(Func<Item, PoolHistory, T> measure)
        {
            var measured = new T[items.Count];
            Parallel.For(0, items.Count, index => measured[index] = measure(items[index], pastAt(index)));
            return measured;
        }

        if (pass >= Pass.Common)
        {
            Array.ForEach(OfEach(Measure), Add);
            return;
        }

        foreach ((Item item, LiftEvidence? evidence) in items.Zip(OfEach(MeasureLifts)))
            lifts.Add(item, evidence);
    }

    public void EndPass()
    {
        if (pass < Pass.Common)
        {
            lifts.EndPass();
            Pool = Pool with { Lifts = lifts.Lifts };
        }
        else
        {
            EndPassForSeasons();
        }

        StartNextPass();
    }

    private void EndPassForSeasons()
    {
        // The pass for locations adds to what the pool holds. The others replace it.
        bool addsToPool = pass == Pass.Locations;
        Dictionary<string, Season> seasons = addsToPool ? new(Pool.Seasons) : [];
        Dictionary<string, double> levels = addsToPool ? Pool.Levels : [];
        Dictionary<string, Season> withAncestors = [];

        // In this order a parent comes before its children.
        foreach ((string name, Node node) in nodes.OrderBy(node => node.Key, StringComparer.Ordinal))
        {
            Season inherited = node.Parent is null ? Season.Flat : withAncestors[node.Parent];
            Season own = node.Evidence.Estimate(inherited, SeasonMargin);
            withAncestors[name] = inherited.Times(own);
            if (own != Season.Flat)
                seasons[name] = own;
            if (!addsToPool)
                levels[name] = (float)node.Levels.Median();
        }

        Pool = Pool with
        {
            Seasons = seasons,
            Levels = levels,
            Constants = constants.Learned(),
            Service = new([.. service.Select(tally => tally.Record()).OfType<HorizonRecord>()]),
        };
    }

    /// <summary>The 32-bit FNV-1a hash, which unlike a string's own is the same in every process.</summary>
    private static uint StableHash(string text)
    {
        const uint OffsetBasis = 2166136261;
        const uint Prime = 16777619;

        uint hash = OffsetBasis;
        foreach (char character in text)
            hash = unchecked((hash ^ character) * Prime);
        return hash;
    }

    private SkuPeriod StartOf(Item item, PoolHistory past) => new(item, calendar, window.Cut - past.Sales.Length);

    private LiftEvidence? MeasureLifts(Item item, PoolHistory past) =>
        past.Announced.IsEmpty()
            ? null
            : LiftEvidence.Of(StartOf(item, past), past.Sales.Span, past.Announced, Pool.Lifts.For(item));

    private Measurement Measure(Item item, PoolHistory past)
    {
        Prior prior = Pool.For(item);
        ReadOnlySpan<Observation> history = past.Sales.Span;
        Lift[] pooledLifts = LiftModel.OfHistory(StartOf(item, past), history, past.Announced, prior.Lifts);
        bool isLastPass = pass == Pass.Locations;
        var seasons = SeasonEvidence.Of(
            calendar,
            window,
            history,
            pooledLifts,
            prior.Season,
            beyondAssumed: isLastPass
        );
        if (pass == Pass.Common || item.Divisible || !IsSampledForConstants(item))
            return new(item, seasons, Errors: null);

        var errors = new ConstantsLearner(calendar, ages: isLastPass);
        ServiceTrials? trials = isLastPass
            ? new(StartOf(item, past), past.Sales, pooledLifts, prior, TrialsOf(item))
            : null;
        errors.Add(history, pooledLifts, prior, trials is null ? null : trials.Observe);
        return new(item, seasons, errors) { Service = trials?.Tallies() ?? [] };
    }

    private void Add(Measurement sku)
    {
        if (sku.Errors is not null)
            constants.Add(sku.Errors);
        foreach ((ServiceTally ofFleet, ServiceTally ofSku) in service.Zip(sku.Service))
            ofFleet.Add(ofSku);
        if (sku.Seasons.Level is not { } level)
            return;

        if (pass == Pass.Common)
            CountAsMember(sku.Item);
        AddToNodes(sku.Item, sku.Seasons, level);
    }

    private void StartNextPass()
    {
        pass++;
        nodes.Clear();
        constants = new ConstantsLearner(calendar, ages: pass == Pass.Locations);
    }

    private bool IsSampledForConstants(Item item)
    {
        int oneIn = 1 + members.GetValueOrDefault(Pool.Everything) / SkusForConstants;
        uint draw = StableHash(item.Id.ToString()) >> 8;
        return draw % oneIn == 0;
    }

    private TrialSample TrialsOf(Item item)
    {
        int skus = Math.Min(SkusForConstants, members.GetValueOrDefault(Pool.Everything));
        int oneIn = 1 + skus * ServiceTrials.PeriodsTried(calendar) / MostServiceTrials;
        return new(oneIn, Phase: (int)(StableHash(item.Id.ToString()) % oneIn));
    }

    private void CountAsMember(Item item)
    {
        foreach (string name in Pool.Lineage(item).Append(Pool.LocationNode(item)))
            members[name] = members.GetValueOrDefault(name) + 1;
    }

    private void AddToNodes(Item item, SeasonEvidence evidence, double level)
    {
        string? parent = null;
        int? membersAbove = pass == Pass.Locations ? members[Pool.Everything] : null;
        foreach (string name in NodesOfThisPass(item))
        {
            // A node with the very SKUs of its parent has nothing to add, and a lone SKU's season is its own fit's
            // business.
            int memberCount = members[name];
            bool sameAsParent = memberCount == membersAbove;
            bool loneSku = memberCount == 1 && name != Pool.Everything;
            if (sameAsParent || loneSku)
                continue;

            Node node = FindOrAddNode(name, parent);
            node.Evidence.Add(evidence);
            node.Levels.Add(level);
            parent = name;
            membersAbove = memberCount;
        }
    }

    private IEnumerable<string> NodesOfThisPass(Item item) =>
        pass switch
        {
            Pass.Common => [Pool.Everything],
            Pass.Groups => Pool.Lineage(item),
            _ => [Pool.LocationNode(item)],
        };

    private Node FindOrAddNode(string name, string? parent)
    {
        if (!nodes.TryGetValue(name, out Node? node))
        {
            node = new Node(parent, new SeasonEvidence(calendar), Levels: []);
            nodes.Add(name, node);
        }

        return node;
    }

    /// <summary>What one SKU's history shows. Only a sample of the SKUs have their errors measured.</summary>
    private sealed record Measurement(Item Item, SeasonEvidence Seasons, ConstantsLearner? Errors)
    {
        public ServiceTally[] Service { get; init; } = [];
    }

    private sealed record Node(string? Parent, SeasonEvidence Evidence, List<double> Levels);
}
