using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Inventory;

/// <summary>Plays a <see cref="CompoundPoissonSystem"/> customer by customer, with gamma lead times that may cross.</summary>
internal static class EventSimulation
{
    public static Performance Run(CompoundPoissonSystem system, double level, double leadTimeSd, int customers, CancellationToken cancellation)
    {
        var random = new Xoshiro256StarStar(1, threadSafe: false);
        var inTransit = new PriorityQueue<double, double>();
        double[] costs = new double[Simulation.Batches];
        double now = 0, onHand = level, stock = 0, wanted = 0, sold = 0, served = 0, squares = 0, scale = leadTimeSd * leadTimeSd / system.LeadTime;
        int each = Math.Max(customers / costs.Length, (int)Math.Min(5e6, 20 * system.Rate * (system.LeadTime + leadTimeSd)));

        // One batch ahead of the counted ones warms up.
        for (int batch = -1; batch < costs.Length; batch++)
        {
            cancellation.ThrowIfCancellationRequested();
            (double start, double held, double lost) = (now, 0, 0);
            (stock, wanted, sold, served, squares) = batch == 0 ? default : (stock, wanted, sold, served, squares);
            for (int i = 0; i < each; i++)
            {
                double arrival = now + Exponential.Sample(random, system.Rate);
                while (inTransit.TryPeek(out double units, out double due) && due <= arrival)
                    (held, now, onHand, _) = (held + onHand * (due - now), due, onHand + units, inTransit.Dequeue());
                (held, now) = (held + onHand * (arrival - now), arrival);

                double size = system.Size.Units.Sample(random), taken = size <= onHand ? size : system.Rejection == Rejection.Partial ? onHand : 0;
                (onHand, lost, wanted, sold, served, squares) = (onHand - taken, lost + size - taken, wanted + size, sold + taken, served + (taken == size ? 1 : 0), squares + taken * taken);
                if (taken > 0)
                    inTransit.Enqueue(taken, now + (scale is > 0 and < double.PositiveInfinity ? Gamma.Sample(random, system.LeadTime / scale, 1 / scale) : system.LeadTime));
            }

            costs[Math.Max(0, batch)] = system.Cost(held, lost) / (now - start);
            stock += held / (now - start) / costs.Length;
        }

        double count = (double)each * costs.Length;
        return new(ArrayStatistics.Mean(costs), Simulation.HalfWidth(costs), sold / wanted, served / count, stock, sold > 0 ? Math.Sqrt(squares * count / system.Rate) / sold : 0);
    }
}
