using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Pooling;

internal enum PoolStage
{
    /// <summary>Finds the kinds of promotion, and rough lifts for the whole fleet.</summary>
    Kinds,

    /// <summary>Starts from those, and learns the lifts of each group and each product.</summary>
    Lifts,

    /// <summary>Counts the members of every node, and learns a first season that is common to all SKUs.</summary>
    Common,

    /// <summary>Learns seasons and levels anew, down the groups, and a first set of constants.</summary>
    Groups,

    /// <summary>Learns what each location adds to the seasons, and the constants again, with ageing.</summary>
    Locations,

    Done,
}

/// <summary>One pass of a <see cref="PoolLearner"/>. It can measure any share of the fleet, on any machine.</summary>
/// <param name="Calendar">The periods.</param>
/// <param name="Stage">What it looks for.</param>
/// <param name="Pool">What the passes before it have learned.</param>
/// <param name="Members">By node: how many SKUs it has. For seasons, only those that have sold anything count.</param>
internal sealed record PoolPass(PeriodCalendar Calendar, PoolStage Stage, Pool Pool, Dictionary<string, int> Members)
{
    // The constants are a handful of numbers, and more SKUs than this would not change them.
    private const int SkusForConstants = 3000;

    // Enough to measure a shortage of 1% to within about a tenth of itself.
    private const int MostServiceTrials = 40_000;

    public bool CountsMembers => Stage is PoolStage.Kinds or PoolStage.Common;

    /// <summary>
    /// Measures SKUs on all cores, and adds them up in their order, so that the sums are always the same.
    /// </summary>
    /// <param name="items">Some SKUs.</param>
    /// <param name="pastAt">The history of the item at an index.</param>
    /// <param name="threads">Bounds how many SKUs are measured at once.</param>
    public PoolSums Measure(IReadOnlyList<Item> items, Func<int, PoolHistory> pastAt, ParallelOptions? threads = null)
    {
        var sums = new PoolSums(Calendar);
        void AddEach<T>(Func<Item, PoolHistory, T> measure, Action<PoolSums, Item, T> add)
        {
            var measured = new T[items.Count];
            Parallel.For(0, items.Count, threads ?? new(), index =>
                measured[index] = measure(items[index], pastAt(index))
            );
            foreach ((Item item, T measurement) in items.Zip(measured))
                add(sums, item, measurement);
        }

        if (Stage < PoolStage.Common)
            AddEach(MeasureLifts, AddLifts);
        else
            AddEach(MeasureSeasons, AddSeasons);

        return sums;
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

    private SkuPeriod StartOf(Item item, PoolHistory past) => new(item, Calendar, Pool.Window.Cut - past.Sales.Length);

    private LiftEvidence? MeasureLifts(Item item, PoolHistory past) =>
        past.Announced.IsEmpty()
            ? null
            : LiftEvidence.Of(StartOf(item, past), past.Sales.Span, past.Announced, Pool.Lifts.For(item));

    private Measurement MeasureSeasons(Item item, PoolHistory past)
    {
        Prior prior = Pool.For(item);
        ReadOnlySpan<Observation> history = past.Sales.Span;
        Lift[] pooledLifts = LiftModel.OfHistory(StartOf(item, past), history, past.Announced, prior.Lifts);
        bool isLastPass = Stage == PoolStage.Locations;
        var seasons = SeasonEvidence.Of(
            Calendar,
            Pool.Window,
            history,
            pooledLifts,
            prior.Season,
            beyondAssumed: isLastPass
        );
        if (Stage == PoolStage.Common || item.Divisible || !IsSampledForConstants(item))
            return new(seasons, Errors: null);

        var errors = new ConstantsLearner(Calendar, ages: isLastPass);
        ServiceTrials? trials = isLastPass
            ? new(StartOf(item, past), past.Sales, pooledLifts, prior, TrialsOf(item))
            : null;
        errors.Add(history, pooledLifts, prior, trials is null ? null : trials.Observe);
        return new(seasons, errors) { Service = trials?.Tallies() ?? [] };
    }

    private void AddLifts(PoolSums sums, Item item, LiftEvidence? evidence)
    {
        string[] lineage = [.. Pool.Lineage(item)];
        if (CountsMembers)
            sums.CountAsMember(lineage);

        if (evidence is null)
            return;

        // What a lone SKU shows is its own fit's business.
        IEnumerable<string> narrower = Stage == PoolStage.Kinds ? [] : lineage.Skip(1).Where(name => Members[name] > 1);
        string[] shared = [Pool.Everything, .. narrower];
        sums.Lifts.Add(shared, endsInProduct: shared[^1] == lineage[^1], evidence);
    }

    private void AddSeasons(PoolSums sums, Item item, Measurement sku)
    {
        if (sku.Errors is not null)
            sums.Constants.Add(sku.Errors);

        sums.AddService(sku.Service);
        if (sku.Seasons.Level is not { } level)
            return;

        if (CountsMembers)
            sums.CountAsMember(Pool.Lineage(item).Append(Pool.LocationNode(item)));

        string? parent = null;
        foreach (string name in NodesOfSeasons(item))
        {
            sums.AddSeasons(name, parent, sku.Seasons, [level]);
            parent = name;
        }
    }

    private bool IsSampledForConstants(Item item)
    {
        int oneIn = 1 + Members.GetValueOrDefault(Pool.Everything) / SkusForConstants;
        uint draw = StableHash(item.Id.ToString()) >> 8;
        return draw % oneIn == 0;
    }

    private TrialSample TrialsOf(Item item)
    {
        int skus = Math.Min(SkusForConstants, Members.GetValueOrDefault(Pool.Everything));
        int oneIn = 1 + skus * ServiceTrials.PeriodsTried(Calendar) / MostServiceTrials;
        return new(oneIn, Phase: (int)(StableHash(item.Id.ToString()) % oneIn));
    }

    private IEnumerable<string> NodesOfSeasons(Item item) =>
        Stage switch
        {
            PoolStage.Common => [Pool.Everything],
            PoolStage.Groups => TellingNodes(Pool.Lineage(item), membersAbove: null),
            _ => TellingNodes([Pool.LocationNode(item)], Members[Pool.Everything]),
        };

    // A node with the very SKUs of its parent has nothing to add, and a lone SKU's season is its own fit's business.
    private IEnumerable<string> TellingNodes(IEnumerable<string> widestFirst, int? membersAbove)
    {
        foreach (string name in widestFirst)
        {
            int memberCount = Members[name];
            bool sameAsParent = memberCount == membersAbove;
            bool loneSku = memberCount == 1 && name != Pool.Everything;
            if (sameAsParent || loneSku)
                continue;

            yield return name;
            membersAbove = memberCount;
        }
    }

    /// <summary>What one SKU's history shows. Only a sample of the SKUs have their errors measured.</summary>
    private sealed record Measurement(SeasonEvidence Seasons, ConstantsLearner? Errors)
    {
        public ServiceTally[] Service { get; init; } = [];
    }
}
