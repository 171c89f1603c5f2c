using System.Diagnostics;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Simulations;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Benchmarks;

/// <summary>The speed and the quality of tuning, on the keys of a <see cref="RealShop"/>.</summary>
internal static class Keys
{
    private const int KeysTimed = 200;
    private const int KeysJudged = 300;

    // The family's best is sought with runs of this many times the usual length, on other demand.
    private static readonly TrialPrecision Thorough = new(Length: 30, Seed: 100);
    private const int JudgeSeed = 200;

    // The reviews that the judge counts for a key, over all of its means.
    private const int ReviewsJudged = 48_000;

    private static readonly TunedFamily Fp3 = (TunedFamily)PolicyFamily.Fp3;

    /// <summary>On one core, beside the tuner that steps period by period, which version 0.1.0 used for all keys.</summary>
    public static async Task SpeedAsync()
    {
        TuningKey[] keys = await RealShop.KeysAsync();
        TuningKey[] timed = keys[..KeysTimed];
        foreach (TuningKey key in keys[KeysTimed..])
            key.Tune(CancellationToken.None);

        TimeSpan byReviews = TimeSpan.Zero;
        TimeSpan byPeriods = TimeSpan.Zero;
        foreach (TuningKey key in timed)
        {
            byReviews += Time(() => key.Tune(CancellationToken.None));
            byPeriods += Time(() => key.TunePeriodByPeriod(Fp3, CancellationToken.None));
        }

        Console.WriteLine(
            $"{KeysTimed} of {keys.Length:N0} keys: {byReviews.TotalMilliseconds / KeysTimed:F1} ms each; period by "
                + $"period {byPeriods.TotalMilliseconds / KeysTimed:F0} ms; ratio {byPeriods / byReviews:F0}"
        );
    }

    /// <summary>The judge is the plain simulation, which steps period by period and orders as a tick does.</summary>
    public static async Task QualityAsync()
    {
        TuningKey[] keys = (await RealShop.KeysAsync())[..KeysJudged];
        ILookup<bool, TuningKey> byCost = keys.ToLookup(key => key.GoalKind == GoalKind.LostSaleCost);

        var excesses = byCost[true].AsParallel().Select(key => (Key: key, Share: ExcessCost(key))).ToList();
        var worst = excesses.MaxBy(excess => excess.Share);
        Console.WriteLine(
            $"{excesses.Count} keys with a cost: {excesses.Average(excess => excess.Share):P2} above the best on "
                + $"average, and at most {worst.Share:P2}, for {worst.Key}"
        );

        var gaps = byCost[false].AsParallel().Select(key => (Key: key, Points: 100 * ServiceAboveTarget(key))).ToList();
        var lowest = gaps.MinBy(gap => gap.Points);
        Console.WriteLine(
            $"{gaps.Count} keys with a fill rate: {gaps.Average(gap => gap.Points):+0.00;-0.00} points from it on "
                + $"average, {gaps.Count(gap => gap.Points < -0.5)} over half a point below, and the lowest "
                + $"{lowest.Points:+0.00;-0.00}, for {lowest.Key}"
        );
    }

    private static TimeSpan Time(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start);
    }

    private static double ExcessCost(TuningKey key)
    {
        Simulation[] judges = JudgesOf(key);
        double Cost(Factors factors) => judges.Sum(judge => Run(judge, factors).Cost / judge.Scale.Outlook.TotalSd);

        Factors best = new ReviewTuner(Fp3, key.Systems(), Thorough, CancellationToken.None).Tune();
        return Cost(Tuned(key)) / Cost(best) - 1;
    }

    private static double ServiceAboveTarget(TuningKey key)
    {
        Factors tuned = Tuned(key);
        return JudgesOf(key).Average(judge => Run(judge, tuned).FillRate) - key.GoalValue;
    }

    private static Factors Tuned(TuningKey key)
    {
        Tuning tuning = key.Tune(CancellationToken.None);
        return new(tuning.Safety, tuning.Second);
    }

    private static Simulation[] JudgesOf(TuningKey key)
    {
        LostSalesSystem[] systems = key.Systems();
        return
        [
            .. systems.Select((system, i) => new Simulation(system, ReviewsJudged / systems.Length, JudgeSeed + i)),
        ];
    }

    private static Performance Run(Simulation judge, Factors factors) =>
        judge.Run(Fp3.Member(factors, judge.Scale), Scoring.Unbiased, CancellationToken.None);
}
