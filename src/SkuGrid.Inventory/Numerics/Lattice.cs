using System.Numerics.Tensors;

namespace SkuGrid.Inventory.Numerics;

/// <summary>
/// A distribution on consecutive integers, changed in place. This is the hot loop of every exact projection:
/// it allocates only while its buffers grow.
/// </summary>
/// <param name="negligible">Chances below this are dropped from both ends.</param>
internal sealed class Lattice(double negligible = 1e-15)
{
    private const int FirstCapacity = 256;

    // The probabilities are a window of the current buffer. A step writes into the spare one, and the two swap.
    private double[] current = new double[FirstCapacity];
    private double[] spare = new double[FirstCapacity];
    private int start;

    /// <summary>The value that the first of <see cref="Probabilities"/> belongs to.</summary>
    public long Lowest { get; private set; }

    public int Count { get; private set; }

    public ReadOnlySpan<double> Probabilities => current.AsSpan(start, Count);

    // Zeros on both sides let whole vectors run over the ends of the window.
    private static int Padding => Correlation.Overrun;

    // One place before a new window stays free, for the mass that is cut off at zero.
    private static int NewStart => Padding + 1;

    public void ResetToZero()
    {
        start = NewStart;
        Count = 1;
        Lowest = 0;
        current[start] = 1;
    }

    public void Add(long amount) => Lowest += amount;

    /// <summary>Replaces X by (X − D)⁺, where P(D = first + j) is weights[j].</summary>
    public void SubtractDownToZero(ReadOnlySpan<double> weights, long first)
    {
        long largestDemand = first + weights.Length - 1;
        bool reachesZero = Count > 0 && Lowest - largestDemand <= 0;
        double massBefore = reachesZero ? TensorPrimitives.Sum(Probabilities) : 0;
        Subtract(weights, first, min: 1, max: long.MaxValue);
        if (reachesZero)
        {
            current[start - 1] = Math.Max(0, massBefore - TensorPrimitives.Sum(Probabilities));
            start--;
            Count++;
            Lowest = 0;
        }

        Trim();
    }

    /// <summary>Replaces X by X − D, and keeps only the values from min to max.</summary>
    public void Subtract(ReadOnlySpan<double> weights, long first, long min, long max)
    {
        long largestDemand = first + weights.Length - 1;
        long lowest = Math.Max(min, Lowest - largestDemand);
        long highest = Math.Min(max, Lowest + Count - 1 - first);
        int count = Count == 0 || weights.IsEmpty ? 0 : (int)Math.Max(0, highest - lowest + 1);
        if (spare.Length < count + 2 * Padding + 1)
            spare = new double[2 * (count + 2 * Padding)];

        if (count > 0)
        {
            current.AsSpan(start - Padding, Padding).Clear();
            current.AsSpan(start + Count, Padding).Clear();
            int offset = (int)(lowest + first - Lowest);
            Correlation.Write(ref current[start], Count, weights, offset, ref spare[NewStart], count);
        }

        double[] written = spare;
        spare = current;
        current = written;
        start = NewStart;
        Count = count;
        Lowest = lowest;
    }

    /// <summary>E[f(X)], where f(first + j) is values[j] and f is 0 elsewhere.</summary>
    public double Expect(ReadOnlySpan<double> values, long first)
    {
        long from = Math.Max(Lowest, first);
        long to = Math.Min(Lowest + Count, first + values.Length);
        if (from >= to)
            return 0;

        int overlap = (int)(to - from);
        ReadOnlySpan<double> chances = Probabilities.Slice((int)(from - Lowest), overlap);
        return TensorPrimitives.Dot(chances, values.Slice((int)(from - first), overlap));
    }

    public double Mean()
    {
        double meanAboveLowest = 0;
        double aboveLowest = 0;
        foreach (double probability in Probabilities)
        {
            meanAboveLowest += probability * aboveLowest;
            aboveLowest++;
        }

        return Lowest + meanAboveLowest;
    }

    private void Trim()
    {
        while (Count > 0 && current[start + Count - 1] < negligible)
            Count--;
        while (Count > 0 && current[start] < negligible)
        {
            start++;
            Count--;
            Lowest++;
        }
    }
}
