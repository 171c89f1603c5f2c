using MathNet.Numerics.Random;
using SkuGrid.Inventory;

namespace SkuGrid.Benchmarks;

/// <summary>
/// The baseline: van Jaarsveld and Arts's recursion (EC.14 to EC.16) in plain scalar code. To be fair it allocates
/// nothing, skips the empty part of demand's table, and drops the counts that the remaining demand cannot exhaust.
/// </summary>
internal sealed class PlainPhases
{
    public const int Periods = 10_000, WarmUp = 100;

    private readonly LostSalesSystem system;
    private readonly (int Phases, double Chance)[] sizes;
    private readonly double[] demands, supply, stock = new double[128], sums = new double[128], terms = new double[128], exceeds = new double[128];
    private readonly double rate, mean;
    private readonly int most;

    public PlainPhases(LostSalesSystem system)
    {
        var demand = (MixedErlangDemand)system.Demand;
        (this.system, rate, mean, most, supply) = (system, demand.Rate, demand.Mean, (int)demand.MostPhases, new double[system.LeadTime]);
        sizes = [.. demand.Phases.Probabilities.ToArray().Select((chance, i) => ((int)demand.Phases.First + i, chance)).Where(size => size.chance > 0)];
        var random = new Xoshiro256StarStar(1, threadSafe: false);
        demands = [.. Enumerable.Range(0, WarmUp + Periods).Select(_ => demand.Sample(random))];
    }

    /// <summary>A bounded search by golden section, to a quarter of a percent of mean demand, on the paper's estimator (32).</summary>
    public Policy TunePil()
    {
        const double Golden = 0.6180339887;
        (double from, double to) = (0, mean + 8 * Math.Sqrt((system.LeadTime + 1) * system.Demand.Variance));
        (double best, double least) = (Golden * to, PilCost(Golden * to));

        // The best point always lies nearer to `to`, so the ends change sides when the trial loses.
        while (Math.Abs(to - from) > 0.0025 * mean)
        {
            double trial = to - Golden * (to - from), cost = PilCost(trial);
            (from, to, best, least) = cost < least ? (from, best, trial, cost) : (to, trial, best, least);
        }

        return new PilPolicy(best);
    }

    /// <summary>Bisection on de Kok and Meijer's optimality equation, to a target within 0.0005; each order by bisection too.</summary>
    public Policy TuneFp3()
    {
        (double low, double high) = (0, 1);
        while (high - low > 0.001)
        {
            double target = (low + high) / 2;
            (low, high) = Run(() => OrderFor(target)).SinceStockout < system.CostRatio ? (target, high) : (low, target);
        }

        return new Fp3Policy((low + high) / 2);
    }

    // The expected stock on arrival is the level, so only the sales lost need estimating: they are demand less orders.
    public double PilCost(double level) => Run(() => Math.Max(0, level - Project(0))).Ordered is var ordered ? system.Cost(level - ordered, mean - ordered, 0) : 0;

    private (double Ordered, double SinceStockout) Run(Func<double> policy)
    {
        Array.Fill(supply, mean);
        double ordered = 0, ages = 0, age = 0;
        for (int t = 0; t < demands.Length; t++)
        {
            double order = policy(), carried = Math.Max(0, supply[0] - demands[t]);
            age = demands[t] > supply[0] ? 0 : age + 1;
            if (t >= WarmUp)
                (ordered, ages) = (ordered + order, ages + age);
            Array.Copy(supply, 1, supply, 0, supply.Length - 1);
            supply[^1] = order;
            supply[0] += carried;
        }

        return (ordered / Periods, ages / Periods);
    }

    private double OrderFor(double target)
    {
        Project(periodsMore: 1);
        for (int n = 0; n < most; n++)
        {
            exceeds[n] = 0;
            foreach ((int phases, double chance) in sizes)
            {
                for (int i = 0; i < phases - n; i++)
                    exceeds[n] += chance * stock[i];
            }
        }

        (double low, double high) = (0, 20 * mean);
        while (high - low > 0.001 * mean)
        {
            double order = (low + high) / 2, term = Math.Exp(-rate * order), shortage = 0;
            for (int n = 0; n < most; term *= rate * order / ++n)
                shortage += term * exceeds[n];
            (low, high) = shortage > 1 - target ? (order, high) : (low, order);
        }

        return high;
    }

    private double Project(int periodsMore)
    {
        double expected = 0;
        for (int t = 0, size = (supply.Length + periodsMore) * most; t < supply.Length; t++, size -= most)
        {
            double arriving = rate * supply[t], term = Math.Exp(-arriving), empty = 0, lost = 0;
            for (int n = 0; n < size; term *= arriving / ++n)
                terms[n] = term;
            for (int n = 0; n < size; n++)
            {
                double sum = t == 0 ? terms[n] : 0;
                for (int j = 0; j <= n && t > 0; j++)
                    sum += stock[j] * terms[n - j];
                sums[n] = sum;
            }

            Array.Clear(stock, 0, size);
            foreach ((int phases, double chance) in sizes)
            {
                for (int n = 0; n <= phases && n < size; n++)
                    (empty, lost) = (empty + chance * sums[n], lost + chance * sums[n] * (phases - n));
                for (int n = 1; n < size - most; n++)
                    stock[n] += chance * sums[n + phases];
            }

            (stock[0], expected) = (empty, expected + supply[t] - mean + lost / rate);
        }

        return expected;
    }
}
