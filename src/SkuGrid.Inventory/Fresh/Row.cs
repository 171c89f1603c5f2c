using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SkuGrid.Inventory.Fresh;

/// <summary>One quantity on each of many paths of demand. No result depends on the width of the processor's vectors.</summary>
internal readonly struct Row(float[] buffer, int start, int paths)
{
    public Span<float> Values => buffer.AsSpan(start, paths);

    public Span<Vector<float>> Vectors => MemoryMarshal.Cast<float, Vector<float>>(Values);

    public void Fill(double value) => Values.Fill((float)value);

    public void CopyFrom(Row other) => other.Values.CopyTo(Values);

    /// <summary>Gives each path the value that its rank names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(ReadOnlySpan<float> sorted, short[] ranks)
    {
        Span<float> values = Values;
        for (int path = 0; path < values.Length; path++)
            values[path] = sorted[ranks[path]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Row other, float times = 1)
    {
        Span<Vector<float>> sums = Vectors;
        Span<Vector<float>> added = other.Vectors[..sums.Length];
        for (int index = 0; index < sums.Length; index++)
            sums[index] += times * added[index];
    }

    /// <summary>Adds a sum on each path where the other row is above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWhereAny(Row other, float sum)
    {
        Span<Vector<float>> sums = Vectors;
        Span<Vector<float>> tested = other.Vectors[..sums.Length];
        for (int index = 0; index < sums.Length; index++)
            sums[index] += Vector.GreaterThan<float>(tested[index], Vector<float>.Zero) & new Vector<float>(sum);
    }

    /// <summary>Serves as much of the demand from this stock as it can, and takes that off both.</summary>
    /// <returns>Whether any path has demand left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Serve(Row demand)
    {
        Span<Vector<float>> stock = Vectors;
        Span<Vector<float>> wanted = demand.Vectors[..stock.Length];
        Vector<int> unserved = default;
        for (int index = 0; index < stock.Length; index++)
        {
            Vector<float> sold = Vector.MinNative(stock[index], wanted[index]);
            stock[index] -= sold;
            Vector<float> left = wanted[index] - sold;
            wanted[index] = left;
            unserved |= Vector.AsVectorInt32(left);
        }

        return unserved != Vector<int>.Zero;
    }

    /// <summary>The share of the paths on which it is above 0.</summary>
    public double ShareAboveZero() => 1 - (double)Values.Count(0) / paths;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Mean()
    {
        // Four lanes are summed apart on every processor.
        ReadOnlySpan<Vector4> fours = MemoryMarshal.Cast<float, Vector4>(Values);
        Vector4 sum = default;
        foreach (Vector4 four in fours)
            sum += four;
        return ((double)sum.X + sum.Y + sum.Z + sum.W) / paths;
    }
}
