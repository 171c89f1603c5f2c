using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Pooling;

/// <summary>What the SKUs of one node show of its seasons, and the level of each.</summary>
internal sealed record SeasonNode(string? Parent, SeasonEvidence Evidence, List<double> Levels);

/// <summary>What a <see cref="PoolPass"/> has measured of some SKUs. The sums of several shares add up.</summary>
internal sealed class PoolSums(PeriodCalendar calendar)
{
    /// <summary>By node, if the pass counts them.</summary>
    public Dictionary<string, int> Members { get; } = [];

    public LiftSums Lifts { get; } = new();

    public Dictionary<string, SeasonNode> Seasons { get; } = [];

    public ConstantsLearner Constants { get; } = new(calendar, ages: false);

    public ServiceTally[] Service { get; } = ServiceTrials.NewTallies();

    public void Add(PoolSums other)
    {
        foreach ((string name, int count) in other.Members)
            Members[name] = Members.GetValueOrDefault(name) + count;

        foreach ((string name, SeasonNode node) in other.Seasons)
            AddSeasons(name, node.Parent, node.Evidence, node.Levels);

        Lifts.Add(other.Lifts);
        Constants.Add(other.Constants);
        AddService(other.Service);
    }

    public void CountAsMember(IEnumerable<string> nodes)
    {
        foreach (string name in nodes)
            Members[name] = Members.GetValueOrDefault(name) + 1;
    }

    public void AddSeasons(string name, string? parent, SeasonEvidence evidence, IEnumerable<double> levels)
    {
        if (!Seasons.TryGetValue(name, out SeasonNode? node))
        {
            node = new SeasonNode(parent, new SeasonEvidence(calendar), Levels: []);
            Seasons.Add(name, node);
        }

        node.Evidence.Add(evidence);
        node.Levels.AddRange(levels);
    }

    public void AddService(ServiceTally[] tallies)
    {
        foreach ((ServiceTally sum, ServiceTally tally) in Service.Zip(tallies))
            sum.Add(tally);
    }
}
