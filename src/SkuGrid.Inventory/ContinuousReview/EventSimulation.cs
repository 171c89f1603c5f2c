using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.ContinuousReview;

/// <summary>
/// Plays a <see cref="CompoundPoissonSystem"/> customer by customer, with gamma lead times that may cross.
/// </summary>
internal sealed class EventSimulation
{
    private readonly CompoundPoissonSystem system;
    private readonly double leadTimeScale;
    private readonly Xoshiro256StarStar random = new(1, threadSafe: false);

    // Units, by when they are due.
    private readonly PriorityQueue<double, double> inTransit = new();
    private double now;
    private double onHand;

    // Of the current batch: unit-periods on the shelf, and units lost.
    private double held;
    private double lost;
    private Sales sales;

    private EventSimulation(CompoundPoissonSystem system, double level, double leadTimeSd)
    {
        this.system = system;
        onHand = level;
        leadTimeScale = leadTimeSd * leadTimeSd / system.LeadTime;
    }

    public static Performance Run(
        CompoundPoissonSystem system,
        double level,
        double leadTimeSd,
        int customers,
        CancellationToken cancellation
    )
    {
        // A batch lasts at least twenty lead times, up to a limit on its customers.
        int leastPerBatch = (int)Math.Min(5e6, 20 * system.Rate * (system.LeadTime + leadTimeSd));
        int perBatch = Math.Max(customers / BatchMeans.Count, leastPerBatch);
        return new EventSimulation(system, level, leadTimeSd).PlayBatches(perBatch, cancellation);
    }

    private Performance PlayBatches(int customersPerBatch, CancellationToken cancellation)
    {
        // One batch ahead of the counted ones warms up.
        PlayBatch(customersPerBatch, cancellation);
        sales = default;

        double[] costs = new double[BatchMeans.Count];
        double averageStock = 0;
        for (int batch = 0; batch < costs.Length; batch++)
        {
            double duration = PlayBatch(customersPerBatch, cancellation);
            costs[batch] = system.Cost(held, lost) / duration;
            averageStock += held / duration / costs.Length;
        }

        double customers = (double)customersPerBatch * costs.Length;
        return new(
            Cost: ArrayStatistics.Mean(costs),
            CostHalfWidth: BatchMeans.HalfWidth(costs),
            FillRate: sales.Sold / sales.Wanted,
            NonStockout: sales.ServedInFull / customers,
            AverageStock: averageStock,
            OrderCv: sales.Sold > 0 ? Math.Sqrt(sales.SoldSquared * customers / system.Rate) / sales.Sold : 0
        );
    }

    /// <returns>The periods that it lasted.</returns>
    private double PlayBatch(int customers, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double start = now;
        held = 0;
        lost = 0;
        for (int i = 0; i < customers; i++)
        {
            WaitUntil(now + Exponential.Sample(random, system.Rate));
            Serve(system.Size.Units.Sample(random));
        }

        return now - start;
    }

    private void WaitUntil(double time)
    {
        while (inTransit.TryPeek(out double units, out double due) && due <= time)
        {
            inTransit.Dequeue();
            HoldUntil(due);
            onHand += units;
        }

        HoldUntil(time);
    }

    private void HoldUntil(double time)
    {
        held += onHand * (time - now);
        now = time;
    }

    private void Serve(double wanted)
    {
        double takenIfShort = system.Rejection == Rejection.Partial ? onHand : 0;
        double taken = wanted <= onHand ? wanted : takenIfShort;
        onHand -= taken;
        lost = lost + wanted - taken;
        sales.Add(wanted, taken);
        if (taken > 0)
            inTransit.Enqueue(taken, now + DrawLeadTime());
    }

    private double DrawLeadTime()
    {
        bool varies = leadTimeScale > 0 && double.IsFinite(leadTimeScale);
        return varies ? Gamma.Sample(random, system.LeadTime / leadTimeScale, 1 / leadTimeScale) : system.LeadTime;
    }

    /// <summary>Sums over the customers.</summary>
    private struct Sales
    {
        public double Wanted;
        public double Sold;
        public double SoldSquared;
        public double ServedInFull;

        public void Add(double wanted, double taken)
        {
            Wanted += wanted;
            Sold += taken;
            SoldSquared += taken * taken;
            ServedInFull += taken == wanted ? 1 : 0;
        }
    }
}
