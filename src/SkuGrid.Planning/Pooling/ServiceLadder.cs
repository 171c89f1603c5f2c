using System.Collections.Concurrent;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Planning.Estimation;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// The order-up-to levels at which a forecast promises each of a ladder of shortages. Forecasts
/// of nearly the same shape share one ladder.
/// </summary>
/// <param name="ForFillRate">In standard deviations above the mean, for each rung.</param>
/// <param name="ForNonStockout">Likewise.</param>
internal sealed record ServiceLadder(double[] ForFillRate, double[] ForNonStockout)
{
    /// <summary>
    /// The shortage that each rung aims at. The last are for errors far beyond the forecast's spread.
    /// </summary>
    public static readonly double[] Aims = [0.4, 0.25, 0.15, 0.08, 0.04, 0.02, 0.008, 2e-3, 4e-4, 5e-5, 3e-6, 1e-7];

    private const double StepsPerOctave = 2;

    // Beyond this mean units are too small to matter, and only the ratio of spread to mean does.
    private const double LargestWholeMean = 128;
    private const double LeastMean = 1.0 / 64;
    private const double LeastDispersion = 0.25;
    private const double GreatestDispersion = 128;

    // Orders vary, and replace only what was sold, so a little less than their mean can be counted on.
    private const double OrderedShare = 0.85;

    // In standard deviations.
    private const double Tolerance = 0.01;

    private static readonly ConcurrentDictionary<Shape, ServiceLadder> Known = [];

    /// <param name="total">The demand of all the periods from an order through its arrival.</param>
    /// <param name="periods">How many they are.</param>
    public static ServiceLadder For(DemandEstimate total, int periods)
    {
        double mean = Math.Clamp(total.Mean, LeastMean, LargestWholeMean);
        double scale = Math.Min(1, LargestWholeMean / total.Mean);
        double dispersion = Math.Clamp(scale * total.Variance / total.Mean, LeastDispersion, GreatestDispersion);
        return Known.GetOrAdd(new(periods, Step(mean), Step(dispersion)), Make);
    }

    /// <summary>
    /// What the shelf holds on arrival however much was wanted before: a lost sale takes nothing from the order itself,
    /// which is about one period's share of the level.
    /// </summary>
    public static double LeastStock(double level, double totalMean, int periods) =>
        Math.Floor(OrderedShare * Math.Min(level, totalMean) / periods);

    private static int Step(double size) => (int)Math.Round(StepsPerOctave * Math.Log2(size));

    // A level between two whole numbers stands for a mix of both.
    private static ServiceLadder Make(Shape shape)
    {
        double mean = Math.Pow(2, shape.Mean / StepsPerOctave);
        double sd = Math.Sqrt(mean * Math.Pow(2, shape.Dispersion / StepsPerOctave));
        Demand total = Demand.Whole(mean, sd);
        Demand untilArrival = total.Over((shape.Periods - 1.0) / shape.Periods);
        Demand last = total.Over(1.0 / shape.Periods);

        double Expected(double level, Func<double, double> atStock)
        {
            double least = LeastStock(level, mean, shape.Periods);
            double chanceOfMore = 1;
            double sum = 0;
            for (int sold = 0; level - sold > least; sold++)
            {
                double chanceBeyond = untilArrival.Beyond(sold).Probability;
                sum += (chanceOfMore - chanceBeyond) * atStock(level - sold);
                chanceOfMore = chanceBeyond;
            }

            return sum + chanceOfMore * atStock(least);
        }

        double Lost(double stock) => last.Beyond(stock).Mean;
        double Unfilled(double level) => Expected(level, Lost) / last.Mean;
        double Stockouts(double level) => Expected(level, stock => Lost(stock) - Lost(stock + 1));

        double Safety(Func<double, double> shortage, double aim) =>
            shortage(0) <= aim
                ? -mean / sd
                : Search.Threshold(
                    safety => shortage(Math.Max(0, mean + safety * sd)) <= aim,
                    guess: 1,
                    step: 1,
                    Tolerance
                );
        double[] Ladder(Func<double, double> shortage) => Array.ConvertAll(Aims, aim => Safety(shortage, aim));
        return new(Ladder(Unfilled), Ladder(Stockouts));
    }

    /// <summary>The mean and the variance over it are steps on a scale of powers of two.</summary>
    private readonly record struct Shape(int Periods, int Mean, int Dispersion);
}
