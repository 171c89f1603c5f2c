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

    // Longer lead times and cycles cost too much to simulate that often, or to search twice.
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

        int rounds = key.LeadTime <= LongestCheapLeadTime ? 2 : 1;
        Factors best = family.Tune(Simulations(key, family), rounds, cancellation);
        return new(key.ToString(), best.Safety, best.Second);
    }

    private static Simulation[] Simulations(TuningKey key, TunedFamily family)
    {
        int count = TunesAcrossStep(key) ? MeansAcrossStep : 1;
        var simulations = new Simulation[count];
        for (int i = 0; i < count; i++)
        {
            double offsetInStep = (i + 0.5) / count - 0.5;
            LostSalesSystem system = key.System(offsetInStep);
            simulations[i] = new(system, RunLength(key, family, system, count), seed: i + 1);
        }

        return simulations;
    }

    private static bool TunesAcrossStep(TuningKey key)
    {
        bool fewUnits = key.Mean is { } step && step / key.Steps <= FewUnitsInOctaves;
        return fewUnits && key.LeadTime <= LongestCheapLeadTime && key.System().CycleLength <= LongestCheapCycle;
    }

    private static int RunLength(TuningKey key, TunedFamily family, LostSalesSystem system, int runs)
    {
        if (!family.ScoresByProjection)
            return (int)(key.Steps * PlainWork / (PlainWorkPerPeriod + key.LeadTime) / runs / key.Review);

        int effort = key.Review == 1 ? 1 : EffortWithReviews;
        double work = effort * key.Steps * ProjectionWork / runs;
        return Simulation.PeriodsWithin(work, system, effort * FewestPeriods / runs, MostPeriods);
    }
}
