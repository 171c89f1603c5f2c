using System.Collections.Concurrent;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Planning.Estimation;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// The order-up-to levels at which a forecast promises each of a ladder of shortages, from 32% down by halves. Forecasts
/// of nearly the same shape share one ladder.
/// </summary>
/// <param name="ForFillRate">In standard deviations above the mean, for each rung.</param>
/// <param name="ForNonStockout">Likewise.</param>
internal sealed record ServiceLadder(double[] ForFillRate, double[] ForNonStockout)
{
    public const int Rungs = 9;

    private const double HighestAim = 0.32;
    private const double StepsPerOctave = 2;

    // Beyond this mean units are too small to matter, and only the ratio of spread to mean does.
    private const double LargestWholeMean = 128;
    private const double LeastMean = 1.0 / 64;
    private const double LeastDispersion = 0.25;
    private const double GreatestDispersion = 128;

    // In standard deviations.
    private const double Tolerance = 0.01;

    private static readonly ConcurrentDictionary<Shape, ServiceLadder> Known = [];

    /// <summary>The shortage that a rung aims at.</summary>
    public static double Aim(int rung) => HighestAim / (1 << rung);

    /// <param name="total">The demand of all the periods from an order through its arrival.</param>
    /// <param name="periods">How many they are.</param>
    public static ServiceLadder For(DemandEstimate total, int periods)
    {
        double mean = Math.Clamp(total.Mean, LeastMean, LargestWholeMean);
        double scale = Math.Min(1, LargestWholeMean / total.Mean);
        double dispersion = Math.Clamp(scale * total.Variance / total.Mean, LeastDispersion, GreatestDispersion);
        return Known.GetOrAdd(new(periods, Step(mean), Step(dispersion)), Make);
    }

    private static int Step(double size) => (int)Math.Round(StepsPerOctave * Math.Log2(size));

    // Demand is taken to wait, which has a formula and answers to errors of the forecast as lost sales do. A level
    // between two whole numbers stands for a mix of both.
    private static ServiceLadder Make(Shape shape)
    {
        double mean = Math.Pow(2, shape.Mean / StepsPerOctave);
        double sd = Math.Sqrt(mean * Math.Pow(2, shape.Dispersion / StepsPerOctave));
        Demand total = Demand.Whole(mean, sd);
        Demand untilArrival = total.Over((shape.Periods - 1.0) / shape.Periods);
        Demand last = total.Over(1.0 / shape.Periods);
        double nobodyComes = 1 - last.Beyond(0).Probability;

        static double ChanceBeyond(Demand demand, double level) =>
            demand.Beyond(level).Mean - demand.Beyond(level + 1).Mean;
        double Unfilled(double level) => (total.Beyond(level).Mean - untilArrival.Beyond(level).Mean) / last.Mean;
        double Stockouts(double level) => ChanceBeyond(total, level) - nobodyComes * ChanceBeyond(untilArrival, level);

        double Safety(Func<double, double> shortage, int rung) =>
            shortage(0) <= Aim(rung)
                ? -mean / sd
                : Search.Threshold(
                    safety => shortage(Math.Max(0, mean + safety * sd)) <= Aim(rung),
                    guess: 1,
                    step: 1,
                    Tolerance
                );
        double[] Ladder(Func<double, double> shortage) =>
            [.. Enumerable.Range(0, Rungs).Select(rung => Safety(shortage, rung))];
        return new(Ladder(Unfilled), Ladder(Stockouts));
    }

    /// <summary>The mean and the variance over it are steps on a scale of powers of two.</summary>
    private readonly record struct Shape(int Periods, int Mean, int Dispersion);
}
