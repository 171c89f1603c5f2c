using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace SkuGrid.Inventory.Numerics;

/// <summary>Confidence intervals for a simulation, from the means of consecutive batches of its run.</summary>
internal static class BatchMeans
{
    /// <summary>The batches that every simulation is cut into.</summary>
    public const int Count = 20;

    private static readonly double StudentQuantile = StudentT.InvCDF(0, 1, Count - 1, 0.975);

    /// <summary>Half the width of the 95% confidence interval for the mean of the batches.</summary>
    public static double HalfWidth(double[] batchMeans) =>
        StudentQuantile * ArrayStatistics.StandardDeviation(batchMeans) / Math.Sqrt(Count);
}
