using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Planning;

/// <summary>
/// Learns a <see cref="Pool"/> from a few passes over every SKU's history, in memory that grows with the groups and
/// not with the sales: first the common seasons, then those down the groups, then those of locations.
/// The fit's constants are learned twice, the second time from a fit that already has the first.
/// </summary>
internal sealed class PoolLearner(PeriodCalendar calendar, HistoryWindow window)
{
    // The constants are a handful of numbers, and more SKUs than this would not change them.
    private const int SkusForConstants = 3000;

    private readonly Dictionary<string, int> members = [];
    private readonly Dictionary<string, Node> nodes = [];
    private ConstantsLearner constants = new(calendar, ages: false);
    private int pass;

    /// <summary>The pool as learned so far.</summary>
    public Pool Pool { get; private set; } = new(window, [], [], FitConstants.Default);

    public bool Done => pass == 3;

    /// <summary>Takes one SKU's history, which ends at the window's cut.</summary>
    public void Add(Item item, ReadOnlySpan<Observation> history)
    {
        Prior prior = Pool.For(item);
        var evidence = SeasonEvidence.Of(calendar, window, history, prior.Season, beyondAssumed: pass == 2);
        if (pass > 0 && !item.Divisible && Sampled(item))
            constants.Add(history, prior);
        if (evidence.Level is not { } level)
            return;

        if (pass == 0)
        {
            foreach (string name in Pool.Lineage(item).Append(Pool.LocationNode(item)))
                CollectionsMarshal.GetValueRefOrAddDefault(members, name, out _)++;
        }

        // A node with the very SKUs of its parent has nothing to add, and a lone SKU's season is its own fit's business.
        string? parent = null;
        int above = pass == 2 ? members[Pool.Everything] : int.MaxValue;
        foreach (string name in pass switch { 0 => [Pool.Everything], 1 => Pool.Lineage(item), _ => [Pool.LocationNode(item)] })
        {
            if (members[name] == above || (members[name] == 1 && name != Pool.Everything))
                continue;
            Node node = CollectionsMarshal.GetValueRefOrAddDefault(nodes, name, out _) ??= new(parent, new(calendar), []);
            node.Evidence.Add(evidence);
            node.Levels.Add(level);
            (parent, above) = (name, members[name]);
        }
    }

    public void EndPass()
    {
        Dictionary<string, Season> seasons = pass == 2 ? new(Pool.Seasons) : [], inherited = [];
        Dictionary<string, double> levels = pass == 2 ? Pool.Levels : [];

        // In this order a parent comes before its children.
        foreach ((string name, Node node) in nodes.OrderBy(node => node.Key, StringComparer.Ordinal))
        {
            Season known = node.Parent is null ? Season.Flat : inherited[node.Parent], own = node.Evidence.Estimate(known, margin: 0.5);
            inherited[name] = known.Times(own);
            if (own != Season.Flat)
                seasons[name] = own;
            if (pass < 2)
                levels[name] = (float)node.Levels.Median();
        }

        nodes.Clear();
        Pool = new(window, seasons, levels, constants.Learned());
        (constants, pass) = (new(calendar, ages: pass == 1), pass + 1);
    }

    private bool Sampled(Item item)
    {
        uint hash = 2166136261;
        foreach (char character in item.Id.ToString())
            hash = unchecked((hash ^ character) * 16777619);
        return (hash >> 8) % (1 + members.GetValueOrDefault(Pool.Everything) / SkusForConstants) == 0;
    }

    private sealed record Node(string? Parent, SeasonEvidence Evidence, List<double> Levels);
}
