using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using SkuGrid.Inventory.Backorders;

namespace SkuGrid.Inventory.Experiments;

/// <summary>Compares balancing policies on forecasts that evolve (Hurley et al., 5 and 6). Holding costs 1.</summary>
/// <param name="initial">The first forecast for each period of the horizon.</param>
/// <param name="updates">How the forecasts change.</param>
/// <param name="leadTime">Periods.</param>
/// <param name="backorderCost">Per unit and period.</param>
internal sealed class ForecastEvolution(double[] initial, ForecastUpdates updates, int leadTime, double backorderCost)
{
    public const string LowerBound = "lower-bound";

    // As in the paper, which leaves these first periods out to compare lead times of 0 and 4 on an even footing.
    private const int Uncounted = 4;

    private int Horizon => initial.Length;

    /// <summary>
    /// Runs the policies on the same forecasts. The lower bound has the minimizing policy's holding and the myopic
    /// one's backlog.
    /// </summary>
    public Comparison[] Compare(
        IReadOnlyList<BalancingPolicy> policies,
        int runs,
        int seed,
        CancellationToken cancellation
    )
    {
        BalancingPolicy[] all = [BalancingPolicy.Myopic, BalancingPolicy.Minimizing, .. policies];
        var byRun = new RunCost[runs][];
        var options = new ParallelOptions { CancellationToken = cancellation };
        Parallel.For(0, runs, options, run => byRun[run] = Run(all, unchecked(seed * 1_000_003 + run)));

        RunCost[] myopic = RunsOf(0);
        RunCost[] minimizing = RunsOf(1);
        RunCost[] bound = [.. minimizing.Zip(myopic, (lean, rich) => new RunCost(lean.Holding, rich.Backlog))];
        IEnumerable<Comparison> asked = policies.Select((policy, i) => Against(myopic, policy.Name, RunsOf(i + 2)));
        return [.. asked, Against(myopic, LowerBound, bound)];

        RunCost[] RunsOf(int policy) => [.. byRun.Select(run => run[policy])];
    }

    private static Comparison Against(RunCost[] myopic, string name, RunCost[] own)
    {
        IEnumerable<double> savings = own.Zip(myopic, (ours, theirs) => PercentSaved(ours.Total, theirs.Total));
        (double meanSaving, double savingSd) = savings.MeanStandardDeviation();
        double cost = own.Average(run => run.Total);
        return new(
            Policy: name,
            Cost: cost,
            At: PercentSaved(cost, myopic.Average(run => run.Total)),
            Ar: meanSaving,
            ArError: savingSd / Math.Sqrt(own.Length),
            HoldingSaved: PercentSaved(own.Sum(run => run.Holding), myopic.Sum(run => run.Holding))
        );
    }

    private static double PercentSaved(double own, double myopic) => myopic > 0 ? 100 * (1 - own / myopic) : 0;

    /// <summary>Each policy's cost on one path of the forecasts.</summary>
    private RunCost[] Run(BalancingPolicy[] policies, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        double[] forecasts = [.. initial];
        double[] noise = new double[updates.Window];

        // For each policy and period, all that has arrived by then.
        double[][] supplied = [.. policies.Select(_ => FirstSupply())];
        var costs = new RunCost[policies.Length];
        double demanded = 0;
        for (int t = 0; t < Horizon; t++)
        {
            int arrival = t + leadTime;
            if (arrival < Horizon)
            {
                var outlook = new BacklogOutlook(
                    updates.CumulativeDemand(forecasts, t, leadTime),
                    Horizon - arrival,
                    backorderCost
                );
                for (int i = 0; i < policies.Length; i++)
                {
                    double ordered = arrival == 0 ? 0 : supplied[i][arrival - 1];
                    supplied[i][arrival] = demanded + policies[i].OrderUpTo(outlook, ordered - demanded);
                }
            }

            updates.Apply(forecasts.AsSpan(t), noise, random);
            demanded += forecasts[t];
            if (t < Uncounted)
                continue;
            for (int i = 0; i < policies.Length; i++)
                costs[i] = Charge(costs[i], netStock: supplied[i][t] - demanded);
        }

        return costs;
    }

    // The pipeline begins with the first forecasts.
    private double[] FirstSupply() =>
        [.. Enumerable.Range(1, Horizon).Select(periods => initial.Take(Math.Min(periods, leadTime)).Sum())];

    private RunCost Charge(RunCost soFar, double netStock) =>
        new(soFar.Holding + Math.Max(0, netStock), soFar.Backlog + backorderCost * Math.Max(0, -netStock));

    private readonly record struct RunCost(double Holding, double Backlog)
    {
        public double Total => Holding + Backlog;
    }
}
