using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SkuGrid.Planning.Learning;

/// <summary>
/// The products of the errors of a <see cref="Level"/>'s four speeds, which give the squared error of any blend. A
/// refit comes here for every period of every SKU, so each row of the matrix is one vector.
/// </summary>
internal readonly struct SpeedErrors
{
    // The pool's experience counts as this many periods of the SKU's own.
    private const double PoolWeight = 60;

    // Leans to an even blend where the speeds' errors hardly differ.
    private const double Ridge = 0.04;

    private readonly Vector256<double> row0;
    private readonly Vector256<double> row1;
    private readonly Vector256<double> row2;
    private readonly Vector256<double> row3;

    /// <param name="own">The SKU's sums, a matrix by rows.</param>
    /// <param name="ofPool">The pool's means.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SpeedErrors(double[] own, double[] ofPool)
    {
        row0 = Combined(own, ofPool, 0);
        row1 = Combined(own, ofPool, 1);
        row2 = Combined(own, ofPool, 2);
        row3 = Combined(own, ofPool, 3);
    }

    /// <summary>Fades a matrix of sums, and adds the weighted products of one period's errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double[] sums, double kept, Vector256<double> errors, double weight)
    {
        for (int speed = 0; speed < Level.Speeds; speed++)
        {
            Vector256<double> row = kept * Row(sums, speed) + errors[speed] * errors * weight;
            row.CopyTo(sums, speed * Level.Speeds);
        }
    }

    /// <summary>Moves weight between each pair of speeds in turn, which keeps them positive and their sum 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> BetterWeights(Vector256<double> weights, int sweeps)
    {
        Vector256<double> slopes = weights[0] * row0 + weights[1] * row1 + weights[2] * row2 + weights[3] * row3;
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            Move(to: 0, from: 1, row0 - row1, ref weights, ref slopes);
            Move(to: 0, from: 2, row0 - row2, ref weights, ref slopes);
            Move(to: 0, from: 3, row0 - row3, ref weights, ref slopes);
            Move(to: 1, from: 2, row1 - row2, ref weights, ref slopes);
            Move(to: 1, from: 3, row1 - row3, ref weights, ref slopes);
            Move(to: 2, from: 3, row2 - row3, ref weights, ref slopes);
        }

        return weights;
    }

    // The squared error is a parabola in the weight moved, and this goes to its lowest allowed point.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(
        int to,
        int from,
        Vector256<double> slopesPerUnit,
        ref Vector256<double> weights,
        ref Vector256<double> slopes
    )
    {
        double flatness = 1 / (slopesPerUnit[to] - slopesPerUnit[from]);
        double toLowestPoint = (slopes[from] - slopes[to]) * flatness;
        double moved = double.MinNative(double.MaxNative(toLowestPoint, -weights[to]), weights[from]);
        weights += moved * (Only(to) - Only(from));
        slopes += moved * slopesPerUnit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Combined(double[] own, double[] ofPool, int speed) =>
        Row(own, speed) + PoolWeight * (Row(ofPool, speed) + Ridge * Only(speed));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Row(double[] matrix, int speed) => Vector256.Create(matrix, speed * Level.Speeds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Only(int speed) => Vector256<double>.Zero.WithElement(speed, 1);
}
