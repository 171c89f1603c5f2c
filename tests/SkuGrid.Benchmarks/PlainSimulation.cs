using MathNet.Numerics.Random;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Benchmarks;

/// <summary>The baseline for tuning: one stream of demand, simulated with <see cref="PlainPhases"/>.</summary>
internal sealed class PlainSimulation(LostSalesSystem system, PlainPhases phases, double[] demands)
{
    public const int Periods = 10_000;
    public const int WarmUp = 100;

    private readonly double meanDemand = system.Demand.Mean;

    // The stock after this period's arrival, and then the later arrivals.
    private readonly double[] supply = new double[system.LeadTime];

    public static PlainSimulation Of(LostSalesSystem system)
    {
        var demand = (MixedErlangDemand)system.Demand;
        var random = new Xoshiro256StarStar(seed: 1, threadSafe: false);
        double[] demands = [.. Enumerable.Range(0, WarmUp + Periods).Select(_ => demand.Sample(random))];
        return new PlainSimulation(system, PlainPhases.Of(demand), demands);
    }

    /// <summary>
    /// A bounded search by golden section, to a quarter of a percent of mean demand, on the paper's estimator (32).
    /// </summary>
    public Policy TunePil()
    {
        const double Golden = 0.6180339887;

        // The best level so far lies nearer to one end of the bracket than to the other.
        double farEnd = 0;
        double nearEnd = meanDemand + 8 * Math.Sqrt((system.LeadTime + 1) * system.Demand.Variance);
        double best = Golden * nearEnd;
        double leastCost = PilCost(best);
        while (Math.Abs(nearEnd - farEnd) > 0.0025 * meanDemand)
        {
            double trial = nearEnd - Golden * (nearEnd - farEnd);
            double cost = PilCost(trial);
            if (cost < leastCost)
            {
                nearEnd = best;
                best = trial;
                leastCost = cost;
            }
            else
            {
                // The ends change sides when the trial loses.
                farEnd = nearEnd;
                nearEnd = trial;
            }
        }

        return new PilPolicy(best);
    }

    /// <summary>
    /// Bisection on de Kok and Meijer's optimality equation, to a target within 0.0005; each order by bisection too.
    /// </summary>
    public Policy TuneFp3()
    {
        double low = 0;
        double high = 1;
        while (high - low > 0.001)
        {
            double target = (low + high) / 2;
            Averages run = Simulate(() => phases.OrderForNonStockout(supply, target));
            if (run.PeriodsSinceStockout < system.CostRatio)
                low = target;
            else
                high = target;
        }

        return new Fp3Policy((low + high) / 2);
    }

    // The expected stock on arrival is the level, so only the sales lost need estimating: they are demand less orders.
    public double PilCost(double level)
    {
        Averages run = Simulate(() => Math.Max(0, level - phases.ExpectedStockLeft(supply)));
        double stock = level - run.Order;
        double lost = meanDemand - run.Order;
        return system.Cost(stock, lost, 0);
    }

    private Averages Simulate(Func<double> policy)
    {
        Array.Fill(supply, meanDemand);
        double totalOrdered = 0;
        double totalSinceStockout = 0;
        double sinceStockout = 0;
        for (int t = 0; t < demands.Length; t++)
        {
            double order = policy();
            double left = Math.Max(0, supply[0] - demands[t]);
            sinceStockout = demands[t] > supply[0] ? 0 : sinceStockout + 1;
            if (t >= WarmUp)
            {
                totalOrdered += order;
                totalSinceStockout += sinceStockout;
            }

            Array.Copy(supply, 1, supply, 0, supply.Length - 1);
            supply[^1] = order;
            supply[0] += left;
        }

        return new Averages(totalOrdered / Periods, totalSinceStockout / Periods);
    }

    private readonly record struct Averages(double Order, double PeriodsSinceStockout);
}
