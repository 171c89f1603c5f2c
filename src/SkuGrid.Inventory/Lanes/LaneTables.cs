using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace SkuGrid.Inventory.Lanes;

/// <summary>
/// Arithmetic on tables whose entries are vectors. A table is passed by its first entry, without bounds checks.
/// </summary>
internal static class LaneTables
{
    /// <summary>Terms are kept above a floor, since products that underflow are slow on some processors.</summary>
    public const float Floor = 1e-15f;

    /// <summary>Zeros before each table let the convolution run four outputs at a time.</summary>
    public const int Padding = 4;

    private const float LargestMean = 80;
    private const float SmallestTerm = 1e-35f;

    /// <summary>Writes the first so many probabilities of a Poisson count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Poisson(Floats mean, ref Floats table, int count)
    {
        unchecked
        {
            mean = Vector512.MinNative(mean, Vector512.Create(LargestMean));
            Floats term = Vector512.Exp(-mean);
            Floats floor = Vector512.Create(Floor);
            Floats smallest = Vector512.Create(SmallestTerm);
            for (int n = 0; n < count; n++)
            {
                Unsafe.Add(ref table, n) = term + floor;
                term = Vector512.FusedMultiplyAdd(term, mean * (1f / (n + 1)), smallest);
            }
        }
    }

    /// <summary>Writes the first so many probabilities of the sum of two counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convolve(ref Floats first, ref Floats second, ref Floats output, int count)
    {
        unchecked
        {
            for (int n = 0; n < count; n += 4)
            {
                Floats sum0 = default;
                Floats sum1 = default;
                Floats sum2 = default;
                Floats sum3 = default;

                // The four outputs share each load: the window on the second table slides down by one.
                Floats window1 = Unsafe.Add(ref second, n + 1);
                Floats window2 = Unsafe.Add(ref second, n + 2);
                Floats window3 = Unsafe.Add(ref second, n + 3);
                for (int j = 0; j < n + 4; j++)
                {
                    Floats weight = Unsafe.Add(ref first, j);
                    Floats window0 = Unsafe.Add(ref second, n - j);
                    sum0 = Vector512.FusedMultiplyAdd(weight, window0, sum0);
                    sum1 = Vector512.FusedMultiplyAdd(weight, window1, sum1);
                    sum2 = Vector512.FusedMultiplyAdd(weight, window2, sum2);
                    sum3 = Vector512.FusedMultiplyAdd(weight, window3, sum3);
                    window3 = window2;
                    window2 = window1;
                    window1 = window0;
                }

                Unsafe.Add(ref output, n) = sum0;
                Unsafe.Add(ref output, n + 1) = sum1;
                Unsafe.Add(ref output, n + 2) = sum2;
                Unsafe.Add(ref output, n + 3) = sum3;
            }
        }
    }

    /// <summary>Σ values[from + n] · xⁿ / n! over so many terms, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Series(Floats[] values, int from, int count, Floats x)
    {
        ref Floats first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), from);
        Floats sum = Floats.Zero;
        for (int n = count - 1; n >= 0; n--)
            sum = Vector512.FusedMultiplyAdd(sum, x * (1f / (n + 1)), Unsafe.Add(ref first, n));
        return sum;
    }
}
