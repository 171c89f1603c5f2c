using MathNet.Numerics.Statistics;
using SkuGrid.Planning.Estimation;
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
    // By how many standard errors a node's season must exceed what noise would give.
    private const double SeasonMargin = 0.5;

    /// <summary>What is to be measured next.</summary>
    public PoolPass Pass { get; private set; } =
        new(
            calendar,
            hasAnnouncements ? PoolStage.Kinds : PoolStage.Common,
            new(window, [], [], FitConstants.Default),
            Members: []
        );

    /// <summary>The pool as learned so far.</summary>
    public Pool Pool => Pass.Pool;

    public int PassesLeft => PoolStage.Done - Pass.Stage;

    public bool Done => Pass.Stage == PoolStage.Done;

    /// <param name="sums">What the pass measured, over all SKUs.</param>
    public void EndPass(PoolSums sums)
    {
        Pool learned = Pass.Stage switch
        {
            PoolStage.Kinds => Pool with { Lifts = new LiftLearner(sums.Lifts).Kinds() },
            PoolStage.Lifts => Pool with { Lifts = new LiftLearner(sums.Lifts).Lifts(Pool.Lifts.Kinds) },
            _ => WithSeasons(sums),
        };
        Dictionary<string, int> members = Pass.CountsMembers ? sums.Members : Pass.Members;
        Pass = new(calendar, Pass.Stage + 1, learned, members);
    }

    private Pool WithSeasons(PoolSums sums)
    {
        // The pass for locations adds to what the pool holds. The others replace it.
        bool addsToPool = Pass.Stage == PoolStage.Locations;
        Dictionary<string, Season> seasons = addsToPool ? new(Pool.Seasons) : [];
        Dictionary<string, double> levels = addsToPool ? Pool.Levels : [];
        Dictionary<string, Season> withAncestors = [];

        // In this order a parent comes before its children.
        foreach ((string name, SeasonNode node) in sums.Seasons.OrderBy(node => node.Key, StringComparer.Ordinal))
        {
            Season inherited = node.Parent is null ? Season.Flat : withAncestors[node.Parent];
            Season beneath = addsToPool ? Pool.Seasons.GetValueOrDefault(Pool.Everything, Season.Flat) : inherited;
            Season own = node.Evidence.Estimate(inherited, SeasonMargin).KeepingWeekOf(beneath);
            withAncestors[name] = inherited.Times(own);
            if (own != Season.Flat)
                seasons[name] = own;
            if (!addsToPool)
                levels[name] = (float)node.Levels.Median();
        }

        return Pool with
        {
            Seasons = seasons,
            Levels = levels,
            Constants = sums.Constants.Learned(),
            Service = new([.. sums.Service.Select(tally => tally.Record()).OfType<HorizonRecord>()]),
        };
    }
}
