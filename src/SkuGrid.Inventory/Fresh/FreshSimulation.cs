using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Runs rules on one sample of demand, so that they all meet the same.</summary>
internal sealed class FreshSimulation
{
    private readonly FreshSystem system;
    private readonly (double Fifo, double Lifo)[] demand;
    private readonly int warmUp;
    private readonly int batch;

    public FreshSimulation(FreshSystem system, int periods, int seed)
    {
        const int LivesOfWarmUp = 4;
        this.system = system;
        warmUp = LivesOfWarmUp * (system.StateLength + system.ReviewPeriod);
        batch = periods / BatchMeans.Count;

        var random = new Random(seed);
        demand = new (double, double)[warmUp + batch * BatchMeans.Count];
        for (int period = 0; period < demand.Length; period++)
            demand[period] = (system.Demand.Fifo.Sample(random), system.Demand.Lifo.Sample(random));
    }

    public FreshRun Run(FreshRule rule, CancellationToken cancellation)
    {
        double[] state = new double[system.StateLength];
        var batches = new FreshTally[BatchMeans.Count];
        for (int period = 0; period < demand.Length; period++)
        {
            cancellation.ThrowIfCancellationRequested();
            double order = period % system.ReviewPeriod == 0 ? rule(state) : 0;
            FreshTally happened = system.Advance(state, order, demand[period].Fifo, demand[period].Lifo);
            if (period < warmUp)
                continue;
            ref FreshTally ofBatch = ref batches[(period - warmUp) / batch];
            ofBatch = ofBatch.Plus(happened, 1.0 / batch);
        }

        FreshTally mean = batches.Aggregate(default(FreshTally), (sum, each) => sum.Plus(each, 1.0 / batches.Length));
        return FreshRun.Of(system, mean, BatchMeans.HalfWidth([.. batches.Select(each => each.CostAt(system.Costs))]));
    }
}
