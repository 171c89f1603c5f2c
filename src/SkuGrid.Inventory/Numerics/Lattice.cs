using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SkuGrid.Inventory;

/// <summary>
/// A distribution on consecutive integers, changed in place. This is the hot loop of every exact projection:
/// it allocates only while its buffers grow.
/// </summary>
internal sealed class Lattice
{
    private const double Negligible = 1e-15;

    // Zeros on both sides let whole vectors run over the ends of the window.
    private static int Padding => 4 * Vector<double>.Count;

    private double[] current = new double[256], spare = new double[256];
    private int start;

    /// <summary>The value that the first of <see cref="Probabilities"/> belongs to.</summary>
    public long Lowest { get; private set; }

    public int Count { get; private set; }

    public ReadOnlySpan<double> Probabilities => current.AsSpan(start, Count);

    public void ResetToZero()
    {
        (start, Count, Lowest) = (Padding + 1, 1, 0);
        current[start] = 1;
    }

    public void Add(long amount) => Lowest += amount;

    /// <summary>Replaces X by (X − D)⁺, where P(D = first + j) is weights[j].</summary>
    public void SubtractDownToZero(ReadOnlySpan<double> weights, long first)
    {
        bool reachesZero = Count > 0 && Lowest - (first + weights.Length - 1) <= 0;
        double before = reachesZero ? TensorPrimitives.Sum(Probabilities) : 0;
        Subtract(weights, first, 1, long.MaxValue);
        if (reachesZero)
        {
            current[start - 1] = Math.Max(0, before - TensorPrimitives.Sum(Probabilities));
            (start, Count, Lowest) = (start - 1, Count + 1, 0);
        }

        Trim();
    }

    /// <summary>Replaces X by X − D, and keeps only the values from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public void Subtract(ReadOnlySpan<double> weights, long first, long min, long max)
    {
        long lowest = Math.Max(min, Lowest - (first + weights.Length - 1));
        long highest = Math.Min(max, Lowest + Count - 1 - first);
        int count = Count == 0 || weights.IsEmpty ? 0 : (int)Math.Max(0, highest - lowest + 1);
        if (spare.Length < count + 2 * Padding + 1)
            spare = new double[2 * (count + 2 * Padding)];

        if (count > 0)
        {
            current.AsSpan(start - Padding, Padding).Clear();
            current.AsSpan(start + Count, Padding).Clear();
            Correlate(ref current[start], Count, weights, (int)(lowest + first - Lowest), ref spare[Padding + 1], count);
        }

        (current, spare, start, Count, Lowest) = (spare, current, Padding + 1, count, lowest);
    }

    /// <summary>E[f(X)], where f(first + j) is values[j] and f is 0 elsewhere.</summary>
    public double Expect(ReadOnlySpan<double> values, long first)
    {
        long from = Math.Max(Lowest, first), to = Math.Min(Lowest + Count, first + values.Length);
        return from >= to ? 0 : TensorPrimitives.Dot(
            Probabilities.Slice((int)(from - Lowest), (int)(to - from)),
            values.Slice((int)(from - first), (int)(to - from)));
    }

    private void Trim()
    {
        while (Count > 0 && current[start + Count - 1] < Negligible)
            Count--;
        while (Count > 0 && current[start] < Negligible)
            (start, Count, Lowest) = (start + 1, Count - 1, Lowest + 1);
    }

    /// <summary>
    /// output[i] = Σ weights[j] · source[i + offset + j]. Each output sums in the order of j,
    /// so the result has the same bits at every vector width.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Correlate(ref double source, int length, ReadOnlySpan<double> weights, int offset, ref double output, int count)
    {
        unchecked
        {
            int width = Vector<double>.Count;
            for (int i = 0; i < count;)
            {
                int block = count - i > width ? 4 * width : width;
                int from = Math.Max(0, 1 - block - i - offset), to = Math.Min(weights.Length, length - i - offset);
                Vector<double> a = default, b = default, c = default, d = default;
                if (block == width)
                {
                    for (int j = from; j < to; j++)
                        a = Vector.FusedMultiplyAdd(new Vector<double>(weights[j]), Vector.LoadUnsafe(ref Unsafe.Add(ref source, i + offset + j)), a);
                }
                else
                {
                    for (int j = from; j < to; j++)
                    {
                        var weight = new Vector<double>(Unsafe.Add(ref MemoryMarshal.GetReference(weights), j));
                        ref double window = ref Unsafe.Add(ref source, i + offset + j);
                        a = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window), a);
                        b = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window, (nuint)width), b);
                        c = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window, (nuint)(2 * width)), c);
                        d = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref window, (nuint)(3 * width)), d);
                    }

                    b.StoreUnsafe(ref output, (nuint)(i + width));
                    c.StoreUnsafe(ref output, (nuint)(i + 2 * width));
                    d.StoreUnsafe(ref output, (nuint)(i + 3 * width));
                }

                a.StoreUnsafe(ref output, (nuint)i);
                i += block;
            }
        }
    }
}
