using System.Numerics.Tensors;

namespace SkuGrid.Planning.Pooling;

/// <summary>One order, from when it is placed through the period of its arrival.</summary>
/// <param name="TotalMean">The forecast of all demand in that time.</param>
/// <param name="UntilArrival">The demand that came before the order did.</param>
/// <param name="Wanted">That of the period in which it arrived.</param>
/// <param name="Weight">How much the trial counts.</param>
internal readonly record struct ServiceTrial(double TotalMean, double UntilArrival, double Wanted, double Weight);

/// <summary>
/// The shortages that came of stocking for each rung of the <see cref="ServiceLadder"/>, at one horizon.
/// </summary>
/// <param name="periods">How far the forecasts look.</param>
internal sealed class ServiceTally(int periods)
{
    // That the forecasts are right counts as this many trials. Where they seem too wide, it counts as so many
    // shortages, since a short history may have had none by luck.
    private const double PriorTrials = 50;
    private const double PriorShortages = 3;

    // The seasons were fitted to the very periods that are tried, which hides this share of one SKU's shortages. The
    // more SKUs share the seasons, the less they follow any one.
    private const double HiddenShare = 0.4;
    private const int Decimals = 9;

    private readonly double[] unfilled = new double[ServiceLadder.Aims.Length];
    private readonly double[] stockouts = new double[ServiceLadder.Aims.Length];
    private double demand;
    private double squaredDemand;
    private double trials;
    private int skus;

    public int Periods => periods;

    /// <summary>Takes a trial. All the trials of one tally are of the same SKU.</summary>
    /// <param name="forFillRate">The position that each rung ordered up to.</param>
    /// <param name="forNonStockout">Likewise.</param>
    /// <param name="trial">What came of it.</param>
    public void Add(double[] forFillRate, double[] forNonStockout, ServiceTrial trial)
    {
        (double totalMean, double untilArrival, double wanted, double weight) = trial;
        double Lost(double level)
        {
            double stock = Math.Max(level - untilArrival, ServiceLadder.LeastStock(level, totalMean, periods));
            return Math.Max(0, wanted - stock);
        }

        for (int rung = 0; rung < ServiceLadder.Aims.Length; rung++)
        {
            unfilled[rung] += weight * Lost(forFillRate[rung]);
            stockouts[rung] += weight * Math.Min(1, Lost(forNonStockout[rung]));
        }

        demand += weight * wanted;
        squaredDemand += weight * wanted * wanted;
        trials += weight;
        skus = demand > 0 ? 1 : 0;
    }

    /// <summary>Takes the tally of other SKUs.</summary>
    public void Add(ServiceTally other)
    {
        skus += other.skus;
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
        double unseen = 1 + HiddenShare / Math.Sqrt(skus);
        return new(
            periods,
            Shrunk(unfilled, demand / unseen, tellingTrials),
            Shrunk(stockouts, trials / unseen, trials)
        );
    }

    private static double[] Shrunk(double[] shortages, double total, double trials)
    {
        double Of(double shortage, int rung)
        {
            double aim = ServiceLadder.Aims[rung];
            double seen = trials * shortage / total;
            double priorTrials = seen > trials * aim ? PriorTrials : Math.Max(PriorTrials, PriorShortages / aim);
            return Math.Round((seen + priorTrials * aim) / (trials + priorTrials), Decimals);
        }

        return [.. shortages.Select(Of)];
    }
}
