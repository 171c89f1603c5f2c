using MathNet.Numerics.Statistics;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// Learns a <see cref="Pool"/> from a few passes over every SKU's history, in memory that grows with the groups and
/// not with the sales: first the common seasons, then those down the groups, then those of locations.
/// The fit's constants are learned twice, the second time from a fit that already has the first.
/// </summary>
internal sealed class PoolLearner(PeriodCalendar calendar, HistoryWindow window)
{
    public const int Passes = (int)Pass.Done;

    // The constants are a handful of numbers, and more SKUs than this would not change them.
    private const int SkusForConstants = 3000;

    // By how many standard errors a node's season must exceed what noise would give.
    private const double SeasonMargin = 0.5;

    // By node: how many of its SKUs have sold anything.
    private readonly Dictionary<string, int> members = [];
    private readonly Dictionary<string, Node> nodes = [];
    private ConstantsLearner constants = new(calendar, ages: false);
    private Pass pass = Pass.Common;

    private enum Pass
    {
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

    public bool Done => pass == Pass.Done;

    /// <summary>Measures SKUs on all cores, and adds them up in their order, so that the sums are always the same.</summary>
    /// <param name="items">The next SKUs of this pass.</param>
    /// <param name="historyAt">The history of the item at an index, which ends at the window's cut.</param>
    public void Add(IReadOnlyList<Item> items, Func<int, ReadOnlySpan<Observation>> historyAt)
    {
        var measured = new Measurement[items.Count];
        Parallel.For(0, items.Count, index => measured[index] = Measure(items[index], historyAt(index)));
        foreach (Measurement measurement in measured)
            Add(measurement);
    }

    public void EndPass()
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

        Pool = new Pool(window, seasons, levels, constants.Learned());
        StartNextPass();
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

    private Measurement Measure(Item item, ReadOnlySpan<Observation> history)
    {
        Prior prior = Pool.For(item);
        bool isLastPass = pass == Pass.Locations;
        var seasons = SeasonEvidence.Of(calendar, window, history, prior.Season, beyondAssumed: isLastPass);
        if (pass == Pass.Common || item.Divisible || !IsSampledForConstants(item))
            return new(item, seasons, Errors: null);

        var errors = new ConstantsLearner(calendar, ages: isLastPass);
        errors.Add(history, prior);
        return new(item, seasons, errors);
    }

    private void Add(Measurement sku)
    {
        if (sku.Errors is not null)
            constants.Add(sku.Errors);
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
    private sealed record Measurement(Item Item, SeasonEvidence Seasons, ConstantsLearner? Errors);

    private sealed record Node(string? Parent, SeasonEvidence Evidence, List<double> Levels);
}
