using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Inventory;

/// <summary>A policy against the myopic one, in percent; above 0 it is cheaper.</summary>
/// <param name="Policy">Its name, or "lower-bound".</param>
/// <param name="Cost">The mean cost of a run.</param>
/// <param name="At">AT, the saving in total cost.</param>
/// <param name="Ar">AR, the mean of the runs' savings.</param>
/// <param name="ArError">The standard error of AR.</param>
/// <param name="HoldingSaved">HC, the saving in holding cost.</param>
internal sealed record Comparison(string Policy, double Cost, double At, double Ar, double ArError, double HoldingSaved);

/// <summary>
/// The multiplicative martingale model of forecast evolution (Hurley et al., 5 and 6). Each period, the forecasts for it
/// and the next few are multiplied by correlated lognormal factors with mean 1. Holding costs 1.
/// </summary>
internal sealed class ForecastEvolution
{
    public const string LowerBound = "lower-bound";

    // As in the paper, which leaves them out to compare lead times of 0 and 4 on an even footing.
    private const int Uncounted = 4;

    private readonly double[] initial;
    private readonly double[,] root, covariance;
    private readonly Matrix<double> updates;
    private readonly int leadTime;
    private readonly double backorderCost;

    /// <param name="initial">The first forecast for each period of the horizon.</param>
    /// <param name="updates">Σ, the covariances of the logarithms of one period's factors. It must be positive definite.</param>
    /// <param name="leadTime">Periods.</param>
    /// <param name="backorderCost">Per unit and period.</param>
    public ForecastEvolution(double[] initial, Matrix<double> updates, int leadTime, double backorderCost)
    {
        (this.initial, this.updates, this.leadTime, this.backorderCost, root) = (initial, updates, leadTime, backorderCost, updates.Cholesky().Factor.ToArray());

        // Two periods share the updates that both have still to go through. Σ is padded with zeros; the paper prints ones.
        covariance = new double[initial.Length, initial.Length];
        for (int i = 0; i < initial.Length; i++)
        {
            for (int j = i; j < initial.Length; j++)
                covariance[i, j] = double.ExpM1(Enumerable.Range(0, i + 1).Where(s => j - s < updates.RowCount).Sum(s => updates[i - s, j - s]));
        }
    }

    /// <summary>Runs the policies on the same forecasts. The lower bound has the minimizing policy's holding and the myopic one's backlog.</summary>
    public Comparison[] Compare(IReadOnlyList<BalancingPolicy> policies, int runs, int seed, CancellationToken cancellation)
    {
        BalancingPolicy[] all = [BalancingPolicy.Myopic, BalancingPolicy.Minimizing, .. policies];
        var costs = new (double Holding, double Backlog)[runs][];
        Parallel.For(0, runs, new() { CancellationToken = cancellation }, run => costs[run] = Run(all, new Xoshiro256StarStar(unchecked(seed * 1_000_003 + run), threadSafe: false)));

        Comparison Against(string name, Func<(double Holding, double Backlog)[], (double Holding, double Backlog)> pick)
        {
            static double Total((double Holding, double Backlog) cost) => cost.Holding + cost.Backlog;
            static double Saved(double own, double myopic) => myopic > 0 ? 100 * (1 - own / myopic) : 0;
            (double ar, double sd) = costs.Select(run => Saved(Total(pick(run)), Total(run[0]))).MeanStandardDeviation();
            double cost = costs.Average(run => Total(pick(run)));
            return new(name, cost, Saved(cost, costs.Average(run => Total(run[0]))), ar, sd / Math.Sqrt(runs), Saved(costs.Sum(run => pick(run).Holding), costs.Sum(run => run[0].Holding)));
        }

        return [.. policies.Select((policy, i) => Against(policy.Name, run => run[i + 2])), Against(LowerBound, run => (run[1].Holding, run[0].Backlog))];
    }

    private (double Holding, double Backlog)[] Run(BalancingPolicy[] policies, Random random)
    {
        int horizon = initial.Length;
        double[] forecasts = [.. initial], noise = new double[updates.RowCount];

        // For each policy and period, all that has arrived by then. The pipeline begins with the first forecasts.
        double[][] supplied = [.. policies.Select(_ => Enumerable.Range(1, horizon).Select(t => initial.Take(Math.Min(t, leadTime)).Sum()).ToArray())];
        var costs = new (double Holding, double Backlog)[policies.Length];
        double demanded = 0;
        for (int t = 0; t < horizon; t++)
        {
            BacklogOutlook? outlook = t + leadTime < horizon ? Outlook(forecasts, t) : null;
            for (int i = 0; i < policies.Length && outlook is not null; i++)
                supplied[i][t + leadTime] = demanded + policies[i].OrderUpTo(outlook, (t + leadTime == 0 ? 0 : supplied[i][t + leadTime - 1]) - demanded);

            Normal.Samples(random, noise, 0, 1);
            for (int ahead = 0; ahead < noise.Length && t + ahead < horizon; ahead++)
            {
                double logarithm = -updates[ahead, ahead] / 2;
                for (int j = 0; j <= ahead; j++)
                    logarithm += root[ahead, j] * noise[j];
                forecasts[t + ahead] *= Math.Exp(logarithm);
            }

            demanded += forecasts[t];
            for (int i = 0; i < policies.Length && t >= Uncounted; i++)
                costs[i] = (costs[i].Holding + Math.Max(0, supplied[i][t] - demanded), costs[i].Backlog + backorderCost * Math.Max(0, demanded - supplied[i][t]));
        }

        return costs;
    }

    // A sum of lognormals is taken as the lognormal with its first two moments (Wilkinson's method).
    private BacklogOutlook Outlook(double[] forecasts, int now)
    {
        (double mean, double variance, int next) = (0, 0, 0);
        return new(
            period =>
            {
                for (; next <= leadTime + period; mean += forecasts[now + next++])
                {
                    for (int earlier = Math.Max(0, next - updates.RowCount); earlier <= next; earlier++)
                        variance += (earlier == next ? 1 : 2) * forecasts[now + earlier] * forecasts[now + next] * covariance[earlier, next];
                }

                return new LognormalDemand(Math.Max(mean, 1e-12), Math.Max(0, variance));
            },
            initial.Length - now - leadTime,
            backorderCost);
    }
}
