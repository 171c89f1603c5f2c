using System.Numerics.Tensors;
using SkuGrid.Planning.Estimation;

namespace SkuGrid.Planning.Pooling;

/// <summary>Learns one of the curves of <see cref="FitConstants"/>, as a ratio of two sums at each knot.</summary>
internal sealed class Curve
{
    // Each knot further away counts a tenth as much.
    private const double NeighbourFade = 0.1;
    private const int Decimals = 5;

    private readonly double[] sums = new double[FitConstants.Knots];
    private readonly double[] weights = new double[FitConstants.Knots];

    public void Add(double at, double sum, double weight)
    {
        (int knot, double share) = FitConstants.Locate(at);
        sums[knot] += (1 - share) * sum;
        weights[knot] += (1 - share) * weight;
        sums[knot + 1] += share * sum;
        weights[knot + 1] += share * weight;
    }

    public void Add(Curve other)
    {
        TensorPrimitives.Add(sums, other.sums, sums);
        TensorPrimitives.Add(weights, other.weights, weights);
    }

    public (double Sum, double Weight) At(int knot) => (sums[knot], weights[knot]);

    /// <summary>A copy with something added to the sum at each knot.</summary>
    public Curve Plus(Func<int, double> atKnot)
    {
        var copy = new Curve();
        copy.Add(this);
        for (int knot = 0; knot < sums.Length; knot++)
            copy.sums[knot] += atKnot(knot);
        return copy;
    }

    /// <summary>
    /// The ratios, each drawn by so many periods towards those of its neighbours and the usual value.
    /// </summary>
    public double[] Shrunk(double usual, double periods)
    {
        double[] ratios = new double[FitConstants.Knots];
        for (int knot = 0; knot < ratios.Length; knot++)
        {
            double nearSum = Around(sums, knot) + periods * usual;
            double nearWeight = Around(weights, knot) + periods;
            double ratio = (sums[knot] + periods * nearSum / nearWeight) / (weights[knot] + periods);
            ratios[knot] = Math.Round(ratio, Decimals);
        }

        return ratios;
    }

    private static double Around(double[] values, int knot)
    {
        double sum = 0;
        for (int other = 0; other < values.Length; other++)
        {
            if (other != knot)
                sum += values[other] * Math.Pow(NeighbourFade, Math.Abs(other - knot) - 1);
        }

        return sum;
    }
}
