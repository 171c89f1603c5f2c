using System.Numerics.Tensors;

namespace SkuGrid.Planning.Pooling;

/// <summary>The shortages that came of stocking for each rung of the <see cref="ServiceLadder"/>, at one horizon.</summary>
/// <param name="periods">How far the forecasts look.</param>
internal sealed class ServiceTally(int periods)
{
    // That the forecasts are right counts as much as this many shortages.
    private const double PriorShortages = 1;
    private const int Decimals = 6;

    private readonly double[] unfilled = new double[ServiceLadder.Rungs];
    private readonly double[] stockouts = new double[ServiceLadder.Rungs];
    private double demand;
    private double squaredDemand;
    private double trials;

    public int Periods => periods;

    /// <param name="forFillRate">The position that each rung ordered up to.</param>
    /// <param name="forNonStockout">Likewise.</param>
    /// <param name="untilArrival">The demand that came before the order did.</param>
    /// <param name="wanted">That of the period in which it arrived.</param>
    /// <param name="weight">How much the trial counts.</param>
    public void Add(double[] forFillRate, double[] forNonStockout, double untilArrival, double wanted, double weight)
    {
        for (int rung = 0; rung < ServiceLadder.Rungs; rung++)
        {
            unfilled[rung] += weight * Math.Clamp(untilArrival + wanted - forFillRate[rung], 0, wanted);
            stockouts[rung] +=
                weight * Math.Clamp(untilArrival + wanted - forNonStockout[rung], 0, Math.Min(1, wanted));
        }

        demand += weight * wanted;
        squaredDemand += weight * wanted * wanted;
        trials += weight;
    }

    public void Add(ServiceTally other)
    {
        TensorPrimitives.Add(unfilled, other.unfilled, unfilled);
        TensorPrimitives.Add(stockouts, other.stockouts, stockouts);
        demand += other.demand;
        squaredDemand += other.squaredDemand;
        trials += other.trials;
    }

    /// <returns>Null if nothing was wanted in any trial.</returns>
    public HorizonRecord? Record()
    {
        if (demand == 0)
            return null;

        // A few large demands make up most of a fill rate, so it rests on fewer trials than there were.
        double tellingTrials = demand * demand / squaredDemand;
        return new(periods, Shrunk(unfilled, demand, tellingTrials), Shrunk(stockouts, trials, trials));
    }

    private static double[] Shrunk(double[] shortages, double total, double trials)
    {
        double Of(double shortage, int rung)
        {
            double expected = trials * ServiceLadder.Aim(rung);
            double seen = trials * shortage / total;
            return Math.Round(
                ServiceLadder.Aim(rung) * (seen + PriorShortages) / (expected + PriorShortages),
                Decimals
            );
        }

        return [.. shortages.Select(Of)];
    }
}
