using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Experiments;

/// <summary>
/// The multiplicative martingale model of forecast evolution (Hurley et al., 5). Each period, the forecasts for it and
/// the next few are multiplied by correlated lognormal factors with mean 1.
/// </summary>
internal sealed class ForecastUpdates
{
    private readonly Matrix<double> logCovariances;
    private readonly double[,] choleskyFactor;

    // [i, j]: the covariance of the demands i and j ≥ i periods ahead, over the product of their forecasts.
    private readonly double[,] demandCovariances;

    private ForecastUpdates(Matrix<double> logCovariances, double[,] choleskyFactor, double[,] demandCovariances)
    {
        this.logCovariances = logCovariances;
        this.choleskyFactor = choleskyFactor;
        this.demandCovariances = demandCovariances;
    }

    /// <summary>The periods that one update reaches.</summary>
    public int Window => logCovariances.RowCount;

    /// <param name="logCovariances">
    /// Σ, the covariances of the logarithms of one period's factors. It must be positive definite.
    /// </param>
    /// <param name="horizon">The periods that are forecast.</param>
    public static ForecastUpdates Of(Matrix<double> logCovariances, int horizon)
    {
        double[,] choleskyFactor = logCovariances.Cholesky().Factor.ToArray();
        double[,] demandCovariances = new double[horizon, horizon];
        for (int i = 0; i < horizon; i++)
        {
            for (int j = i; j < horizon; j++)
                demandCovariances[i, j] = double.ExpM1(SharedUpdates(logCovariances, i, j));
        }

        return new(logCovariances, choleskyFactor, demandCovariances);
    }

    /// <summary>Draws one period's factors, and applies them to the forecasts from that period on.</summary>
    /// <param name="forecasts">Changed in place. The first then is that period's demand.</param>
    /// <param name="noise">A buffer as long as the window.</param>
    /// <param name="random">The run's generator.</param>
    public void Apply(Span<double> forecasts, double[] noise, Random random)
    {
        Normal.Samples(random, noise, 0, 1);
        for (int ahead = 0; ahead < Math.Min(noise.Length, forecasts.Length); ahead++)
        {
            double logarithm = -logCovariances[ahead, ahead] / 2;
            for (int j = 0; j <= ahead; j++)
                logarithm += choleskyFactor[ahead, j] * noise[j];
            forecasts[ahead] *= Math.Exp(logarithm);
        }
    }

    /// <summary>
    /// For j from 0, asked in rising order: the demand from now through j periods after the lead time. A sum of
    /// lognormals is taken as the lognormal with its first two moments (Wilkinson's method).
    /// </summary>
    public Func<int, Demand> CumulativeDemand(double[] forecasts, int now, int leadTime)
    {
        double mean = 0;
        double variance = 0;
        int summed = 0;
        return Through;

        Demand Through(int afterArrival)
        {
            while (summed <= leadTime + afterArrival)
            {
                AddPeriod(summed);
                summed++;
            }

            return new LognormalDemand(Math.Max(mean, 1e-12), Math.Max(0, variance));
        }

        void AddPeriod(int ahead)
        {
            double forecast = forecasts[now + ahead];
            for (int earlier = Math.Max(0, ahead - Window); earlier <= ahead; earlier++)
            {
                int pairs = earlier == ahead ? 1 : 2;
                variance += pairs * forecasts[now + earlier] * forecast * demandCovariances[earlier, ahead];
            }

            mean += forecast;
        }
    }

    // Two periods share the updates that both have still to go through. Σ is padded with zeros; the paper prints ones.
    private static double SharedUpdates(Matrix<double> logCovariances, int earlier, int later)
    {
        double sum = 0;
        for (int update = 0; update <= earlier; update++)
        {
            if (later - update < logCovariances.RowCount)
                sum += logCovariances[earlier - update, later - update];
        }

        return sum;
    }
}
