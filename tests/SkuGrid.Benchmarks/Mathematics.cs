using System.Diagnostics;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Lanes;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Benchmarks;

/// <summary>Projection and tuning on one core, over the large test-bed of van Jaarsveld and Arts.</summary>
internal static class Mathematics
{
    private const double MeanDemand = 100;
    private const double HoldingCost = 1;

    private static readonly LostSalesSystem[] TestBed =
    [
        .. from cv in new[] { 0.4, 0.6, 0.8, 1, 1.2, 1.4 }
        from leadTime in Enumerable.Range(1, 6)
        from penalty in new[] { 1, 4, 9, 19, 49, 99 }
        let demand = Demand.MixedErlang(MeanDemand, MeanDemand * cv)
        select new LostSalesSystem(demand, leadTime, HoldingCost, Goal.LostSaleCost(penalty)),
    ];

    /// <summary>Both sides simulate the tuned PIL policy, so that they project the states that really occur.</summary>
    public static void Projections()
    {
        ProjectionCase[] cases = [.. TestBed.Select(ProjectionCase.Of)];

        double plainSeconds = Timing.WarmSeconds(() => cases.Sum(each => each.Plain.PilCost(each.Policy.Level)));
        double plainRate = cases.Length * (PlainSimulation.Periods + PlainSimulation.WarmUp) / plainSeconds;

        double laneSeconds = Timing.WarmSeconds(() => cases.Sum(each => each.Lanes.Cost(each.Policy)));
        double laneRate = cases.Sum(each => each.Lanes.Projections) / laneSeconds;

        double speedUp = laneRate / plainRate;
        Console.WriteLine(
            $"PIL projections a second: {laneRate:N0}; plain scalar code {plainRate:N0}; {speedUp:F1} times"
        );
    }

    public static void Tuning()
    {
        CompareTuning((TunedFamily)PolicyFamily.Pil, system => PlainSimulation.Of(system).TunePil());
        CompareTuning((TunedFamily)PolicyFamily.Fp3, system => PlainSimulation.Of(system).TuneFp3());
    }

    private static void CompareTuning(TunedFamily family, Func<LostSalesSystem, Policy> tunePlainly)
    {
        // The baseline is timed once, after one case to warm it up.
        tunePlainly(TestBed[0]);

        Policy[] ours = [];
        double ourSeconds = Timing.WarmSeconds(() =>
        {
            ours = [.. TestBed.Select(system => Solver.Tune(system, family))];
            return ours;
        });

        var clock = Stopwatch.StartNew();
        Policy[] plain = [.. TestBed.Select(tunePlainly)];
        double plainSeconds = clock.Elapsed.TotalSeconds;

        ParallelQuery<LostSalesSystem> inParallel = TestBed.AsParallel().AsOrdered();
        Excess[] excesses = [.. inParallel.Select((system, i) => Excess.Of(system, family, ours[i], plain[i]))];
        string ourAccuracy = Accuracy([.. excesses.Select(excess => excess.Ours)]);
        string plainAccuracy = Accuracy([.. excesses.Select(excess => excess.Plain)]);
        Console.WriteLine(
            $"{family}: {1000 * ourSeconds / TestBed.Length:F2} ms a case, {ourAccuracy}; "
                + $"baseline {1000 * plainSeconds / TestBed.Length:F0} ms, {plainAccuracy}; "
                + $"{plainSeconds / ourSeconds:F0} times"
        );
    }

    private static string Accuracy(double[] excesses)
    {
        int close = excesses.Count(excess => excess <= 0.001);
        return $"{close} of {excesses.Length} within 0.1%, at worst {excesses.Max():0.000%}";
    }

    private sealed record ProjectionCase(PilPolicy Policy, PlainSimulation Plain, LaneSimulation Lanes)
    {
        private const int Steps = 5_000;

        public static ProjectionCase Of(LostSalesSystem system)
        {
            var policy = (PilPolicy)Solver.Tune(system, PolicyFamily.Pil);
            return new ProjectionCase(policy, PlainSimulation.Of(system), new LaneSimulation(system, Steps, seed: 1));
        }
    }

    /// <summary>
    /// How much dearer two policies are than the family's best, on 640,000 periods that no tuning has seen.
    /// </summary>
    private sealed record Excess(double Ours, double Plain)
    {
        // Each step simulates 16 periods, one in each lane.
        private const int Steps = 40_000;
        private const double SafetyTolerance = 0.001;

        public static Excess Of(LostSalesSystem system, TunedFamily family, Policy ours, Policy plain)
        {
            var simulation = new LaneSimulation(system, Steps, seed: 99);
            double least = LeastCost(system, family, simulation);
            return new Excess(simulation.Cost(ours) / least - 1, simulation.Cost(plain) / least - 1);
        }

        private static double LeastCost(LostSalesSystem system, TunedFamily family, LaneSimulation simulation)
        {
            var scale = new Scale(Outlook.Of(system.Horizon()), Whole: false, Eoq: 0);
            double Cost(double safety) => simulation.Cost(family.Member(new Factors(safety), scale));

            (double low, double high) = family.Range(system.CostRatio);
            double guess = (low + high) / 2;
            double step = (high - low) / 6;
            return Cost(Search.MinimumOfConvex(Cost, guess, step, SafetyTolerance));
        }
    }
}
