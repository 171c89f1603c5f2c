using MathNet.Numerics.LinearAlgebra;

namespace SkuGrid.Inventory.Experiments;

/// <summary>A setting of the forecast-evolution experiment: 40 periods, whose demand is learned over 12.</summary>
/// <param name="Name">The name used on the command line.</param>
/// <param name="Forecast">The first forecast for a period.</param>
/// <param name="Cv">The coefficient of variation of a demand about which nothing has been learned.</param>
/// <param name="Learning">The share of the learning that happens so many periods ahead, up to a factor.</param>
/// <param name="Band">How many periods apart updates are still correlated.</param>
/// <param name="Sign">The sign of that correlation, by distance.</param>
internal sealed record Scenario(
    string Name,
    Func<int, double> Forecast,
    double Cv,
    Func<int, double> Learning,
    int Band,
    Func<int, double> Sign
)
{
    public const int Horizon = 40;
    public const int Window = 12;

    private const double Correlation = 0.5;

    public ForecastEvolution Model(int leadTime, double backorderCost)
    {
        double[] initial = [.. Enumerable.Range(0, Horizon).Select(Forecast)];
        return new(initial, ForecastUpdates.Of(LogCovariances(), Horizon), leadTime, backorderCost);
    }

    private Matrix<double> LogCovariances()
    {
        double[] weights = [.. Enumerable.Range(0, Window).Select(Learning)];
        double variancePerWeight = Math.Log(1 + Cv * Cv) / weights.Sum();
        Matrix<double> signs = Matrix<double>.Build.Dense(Window, Window, (i, j) => SignAt(Math.Abs(i - j)));
        double strength = Strength(signs);
        return signs.MapIndexed(Covariance, Zeros.Include);

        double Covariance(int i, int j, double sign)
        {
            double correlation = i == j ? 1 : strength * sign;
            return correlation * variancePerWeight * Math.Sqrt(weights[i] * weights[j]);
        }
    }

    private double SignAt(int distance) => distance > 0 && distance <= Band ? Sign(distance) : 0;

    // A correlation of 0.5 is impossible across a wide band, so it is held just inside what is positive definite.
    private double Strength(Matrix<double> signs)
    {
        if (Band == 0)
            return 0;

        double leastEigenvalue = signs.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        return Math.Min(Correlation, -0.98 / leastEigenvalue);
    }
}
