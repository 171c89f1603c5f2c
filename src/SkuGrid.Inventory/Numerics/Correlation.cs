using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SkuGrid.Inventory.Numerics;

/// <summary>The sliding dot product behind <see cref="Lattice"/>, in vectors and without bounds checks.</summary>
internal static class Correlation
{
    /// <summary>How far it may read beyond either end of the source, and write beyond the end of the output.</summary>
    public static int Overrun => 4 * Vector<double>.Count;

    /// <summary>
    /// output[i] = Σ weights[j] · source[i + offset + j]. Each output sums in the order of j,
    /// so the result has the same bits at every vector width.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(
        ref double source,
        int length,
        ReadOnlySpan<double> weights,
        int offset,
        ref double output,
        int count
    )
    {
        unchecked
        {
            int width = Vector<double>.Count;
            int written = 0;
            while (written < count)
            {
                int block = count - written > width ? 4 * width : width;
                int shift = written + offset;

                // The other weights would meet only the zeros around the source.
                int from = Math.Max(0, 1 - block - shift);
                int to = Math.Min(weights.Length, length - shift);
                ref double target = ref Unsafe.Add(ref output, written);
                if (block == width)
                    WriteOneVector(ref source, shift, weights, from, to, ref target);
                else
                    WriteFourVectors(ref source, shift, weights, from, to, ref target);
                written += block;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteOneVector(
        ref double source,
        int shift,
        ReadOnlySpan<double> weights,
        int from,
        int to,
        ref double output
    )
    {
        unchecked
        {
            Vector<double> sum = default;
            for (int j = from; j < to; j++)
            {
                ref double window = ref Unsafe.Add(ref source, shift + j);
                sum = Vector.FusedMultiplyAdd(new Vector<double>(weights[j]), Vector.LoadUnsafe(ref window), sum);
            }

            sum.StoreUnsafe(ref output);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteFourVectors(
        ref double source,
        int shift,
        ReadOnlySpan<double> weights,
        int from,
        int to,
        ref double output
    )
    {
        unchecked
        {
            nuint width = (nuint)Vector<double>.Count;
            Vector<double> sum0 = default;
            Vector<double> sum1 = default;
            Vector<double> sum2 = default;
            Vector<double> sum3 = default;
            for (int j = from; j < to; j++)
            {
                var weight = new Vector<double>(Unsafe.Add(ref MemoryMarshal.GetReference(weights), j));
                ref double window = ref Unsafe.Add(ref source, shift + j);
                sum0 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window), sum0);
                sum1 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window, width), sum1);
                sum2 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window, 2 * width), sum2);
                sum3 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window, 3 * width), sum3);
            }

            sum0.StoreUnsafe(ref output);
            sum1.StoreUnsafe(ref output, width);
            sum2.StoreUnsafe(ref output, 2 * width);
            sum3.StoreUnsafe(ref output, 3 * width);
        }
    }
}
