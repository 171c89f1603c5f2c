using System.Diagnostics;
using SkuGrid.Inventory;

namespace SkuGrid.Benchmarks;

/// <summary>Projection and tuning on one core, over the large test-bed of van Jaarsveld and Arts.</summary>
internal static class Mathematics
{
    private static readonly LostSalesSystem[] TestBed =
    [
        .. from cv in new[] { 0.4, 0.6, 0.8, 1, 1.2, 1.4 }
           from leadTime in Enumerable.Range(1, 6)
           from penalty in new[] { 1, 4, 9, 19, 49, 99 }
           select new LostSalesSystem(Demand.MixedErlang(100, 100 * cv), leadTime, 1, Goal.LostSaleCost(penalty)),
    ];

    /// <summary>Both sides simulate the tuned PIL policy, so that they project the states that really occur.</summary>
    public static void Projections()
    {
        var cases = TestBed.Select(system => (Policy: (PilPolicy)Solver.Tune(system, PolicyFamily.Pil), Plain: new PlainPhases(system), Lanes: new LaneSimulation(system, 5_000, 1))).ToArray();
        double plain = cases.Length * (PlainPhases.Periods + PlainPhases.WarmUp) / Warm(() => cases.Sum(each => each.Plain.PilCost(each.Policy.Level)));
        double lanes = cases.Sum(each => each.Lanes.Projections) / Warm(() => cases.Sum(each => each.Lanes.Cost(each.Policy)));
        Console.WriteLine($"PIL projections a second: {lanes:N0}; plain scalar code {plain:N0}; {lanes / plain:F1} times");
    }

    public static void Tuning()
    {
        foreach ((PolicyFamily family, Func<PlainPhases, Policy> baseline) in new (PolicyFamily, Func<PlainPhases, Policy>)[] { (PolicyFamily.Pil, plain => plain.TunePil()), (PolicyFamily.Fp3, plain => plain.TuneFp3()) })
        {
            Policy[] ours = [];
            baseline(new(TestBed[0]));
            double own = Warm(() => ours = [.. TestBed.Select(system => Solver.Tune(system, family))]);
            var clock = Stopwatch.StartNew();
            Policy[] theirs = [.. TestBed.Select(system => baseline(new(system)))];
            double plain = clock.Elapsed.TotalSeconds;
            double[][] excess = [.. TestBed.AsParallel().AsOrdered().Select((system, i) => Excess(system, (TunedFamily)family, ours[i], theirs[i]))];
            string Accuracy(int side) => $"{excess.Count(each => each[side] <= 0.001)} of {TestBed.Length} within 0.1%, at worst {excess.Max(each => each[side]):0.000%}";
            Console.WriteLine($"{family}: {1000 * own / TestBed.Length:F2} ms a case, {Accuracy(0)}; baseline {1000 * plain / TestBed.Length:F0} ms, {Accuracy(1)}; {plain / own:F0} times");
        }
    }

    /// <summary>One order from a forecast that differs by period, with all its tables built anew, as in a tick.</summary>
    public static void Orders()
    {
        const int LeadTime = 64, Repeats = 200;
        var projection = new Projection();
        foreach (double volume in new[] { 0.01, 0.1, 1, 3, 10, 30, 100, 1e3, 1e4, 1e6, 1e9 })
        {
            double Mean(int t) => volume * (1 + 0.2 * Math.Sin(t));
            double[] supply = [.. Enumerable.Range(0, LeadTime + 1).Select(t => t == LeadTime ? 0 : Math.Floor((t + 3) * volume) - (t == 0 ? 0 : Math.Floor((t + 2) * volume)))];
            double Order(bool whole)
            {
                projection.Project(supply, [.. Enumerable.Range(0, LeadTime + 1).Select(t => Demand.Fit(Mean(t), 2 * Mean(t) + 0.05 * Mean(t) * Mean(t), whole))]);
                return projection.OrderForNonStockout(0.95);
            }

            double Milliseconds(bool whole) => 1000 * Warm(() => Enumerable.Range(0, Repeats).Sum(_ => Order(whole))) / Repeats;
            Console.WriteLine($"{volume,13:#,0.##} a period: {Milliseconds(true):F3} ms in whole units, {Milliseconds(false):F3} ms divisible");
        }
    }

    /// <summary>How much dearer policies are than the family's best, on 640,000 periods that no tuning has seen.</summary>
    private static double[] Excess(LostSalesSystem system, TunedFamily family, params Policy[] policies)
    {
        (var run, var scale, (double low, double high)) = (new LaneSimulation(system, 40_000, seed: 99), new Scale(Outlook.Of(system.Horizon()), false, 0), family.Range(system.CostRatio));
        double Cost(double safety) => run.Cost(family.Member(new(safety), scale));
        double best = Cost(Search.MinimumOfConvex(Cost, (low + high) / 2, (high - low) / 6, 0.001));
        return [.. policies.Select(policy => run.Cost(policy) / best - 1)];
    }

    /// <summary>The median seconds of three runs, after the compiler has had half a second with the code.</summary>
    private static double Warm<T>(Func<T> work)
    {
        double Once()
        {
            long start = Stopwatch.GetTimestamp();
            GC.KeepAlive(work());
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        for (double spent = 0; spent < 0.5;)
            spent += Once();
        return new[] { Once(), Once(), Once() }.Order().ElementAt(1);
    }
}
