using SkuGrid.Inventory;
using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Planning.Tunings;

/// <summary>Tunes a key by simulation. The result depends on the key alone.</summary>
internal static class KeyTuner
{
    // With few units a period, one mean's best target is anywhere on a wide plateau, and most of that plateau suits its
    // neighbours badly. Tuning on several means across the step finds a target that suits them all.
    private const int MeansAcrossStep = 6;
    private const double FewUnitsInOctaves = 3;

    // With more orders on their way, the many states that they make smooth the plateaus away.
    private const double FewOrdersOnTheirWay = 8;

    // Period by period, longer lead times and cycles cost too much to simulate that often, or to search twice.
    private const int LongestCheapLeadTime = 32;
    private const double LongestCheapCycle = 16;

    // The effort for a key whose steps are octaves. Finer steps get as many times more.
    private const double ProjectionWork = 3e7;
    private const double PlainWork = 1_000_000;
    private const int PlainWorkPerPeriod = 40;

    // Bounds on the length of a run that is scored by projection.
    private const int FewestPeriods = 600;
    private const int MostPeriods = 20_000;

    // A run with periods between its reviews scores fewer orders, so it gets this many times the effort.
    private const int EffortWithReviews = 3;

    public static Tuning Tune(this TuningKey key, CancellationToken cancellation)
    {
        if (key.Family is not TunedFamily family)
        {
            var optimal = (OptimalPolicy)key.Family.Best(key.System(), cancellation);
            return new(key.ToString(), Safety: 0, Table: optimal.Orders);
        }

        Factors best = ReviewTuner.Suits(family, key.System())
            ? new ReviewTuner(family, key.Systems(), TrialPrecision.Usual, cancellation).Tune()
            : key.TunePeriodByPeriod(family, cancellation);
        return new(key.ToString(), best.Safety, best.Second);
    }

    /// <summary>The stationary items that a key is tuned on from review to review.</summary>
    public static LostSalesSystem[] Systems(this TuningKey key)
    {
        bool hasFewOnTheirWay = key.LeadTime <= FewOrdersOnTheirWay * key.System().CycleLength;
        return AcrossStep(key, HasFewUnits(key) && hasFewOnTheirWay ? MeansAcrossStep : 1);
    }

    /// <summary>Serves every family and any demand, in about a hundred times as long.</summary>
    public static Factors TunePeriodByPeriod(this TuningKey key, TunedFamily family, CancellationToken cancellation)
    {
        bool hasCheapLeadTime = key.LeadTime <= LongestCheapLeadTime;
        bool isCheap = hasCheapLeadTime && key.System().CycleLength <= LongestCheapCycle;
        LostSalesSystem[] systems = AcrossStep(key, HasFewUnits(key) && isCheap ? MeansAcrossStep : 1);
        Simulation[] simulations =
        [
            .. systems.Select(
                (system, i) => new Simulation(system, RunLength(key, family, system, systems.Length), seed: i + 1)
            ),
        ];
        return family.Tune(simulations, rounds: hasCheapLeadTime ? 2 : 1, cancellation);
    }

    private static bool HasFewUnits(TuningKey key) => key.Mean is { } step && step / key.Steps <= FewUnitsInOctaves;

    private static LostSalesSystem[] AcrossStep(TuningKey key, int means) =>
        [.. Enumerable.Range(0, means).Select(i => key.System(offset: (i + 0.5) / means - 0.5))];

    private static int RunLength(TuningKey key, TunedFamily family, LostSalesSystem system, int runs)
    {
        if (!family.ScoresByProjection)
            return (int)(key.Steps * PlainWork / (PlainWorkPerPeriod + key.LeadTime) / runs / key.Review);

        int effort = key.Review == 1 ? 1 : EffortWithReviews;
        double work = effort * key.Steps * ProjectionWork / runs;
        return Simulation.PeriodsWithin(work, system, effort * FewestPeriods / runs, MostPeriods);
    }
}
