using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SkuGrid.Inventory;

/// <summary>
/// The projection of <see cref="PhaseMethod"/> for sixteen states at once, one in each lane of a vector. The runtime splits
/// the vector where the processor's are narrower. Quantities are in phases, net of demand's shift. An order's Poisson
/// terms are worked out once, and kept while it is in transit.
/// </summary>
internal sealed class PhaseLanes
{
    public const int Count = 16;

    /// <summary>Single precision holds the Poisson terms of so many phases.</summary>
    public const int MostPhases = 64;

    // Terms are kept above a floor, since products that underflow are slow on some processors.
    private const float LargestMean = 80, Floor = 1e-15f;

    // Zeros before each table let the convolution run four outputs at a time.
    private const int Padding = 4, Stride = MostPhases + 2 * Padding;

    private readonly int leadTime, few, many;
    private readonly float fewWeight, meanPhases;
    private readonly Lanes[] orders, terms, stock = new Lanes[Stride], sums = new Lanes[Stride], exceeds, excess;
    private int oldest;

    public PhaseLanes(MixedErlangDemand demand, int leadTime)
    {
        ProbabilityTable phases = demand.Phases;
        (this.leadTime, few, many) = (leadTime, (int)phases.First, (int)demand.MostPhases);
        (fewWeight, meanPhases) = ((float)phases.Probabilities[0], (float)((demand.Mean - demand.Shift) * demand.Rate));
        (orders, terms, exceeds, excess) = (new Lanes[leadTime], new Lanes[leadTime * Stride], new Lanes[many + 1], new Lanes[many + 1]);
        Reset();
    }

    public float MeanPhases => meanPhases;

    /// <summary>Fills the pipeline at the rate of demand.</summary>
    public void Reset()
    {
        for (int slot = 0; slot < leadTime; slot++)
            Place(Vector512.Create(meanPhases));
    }

    /// <summary>Puts an order at the end of the pipeline.</summary>
    /// <returns>The one that this moves out of it and onto the shelf.</returns>
    public Lanes Place(Lanes order)
    {
        // The newest order meets the demand of two periods here, and one more for each period that it ages.
        Poisson(order, ref terms[oldest * Stride + Padding], leadTime * many);
        orders[oldest] = order;
        oldest = oldest + 1 == leadTime ? 0 : oldest + 1;
        return orders[oldest];
    }

    /// <summary>Projects the stock on hand, after this period's arrival, to the arrival of an order placed now.</summary>
    /// <returns>The expected stock just before that arrival.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Project(Lanes onHand)
    {
        unchecked
        {
            ref Lanes current = ref stock[Padding], summed = ref sums[Padding];
            int size = (leadTime + 1) * many;
            Poisson(onHand, ref summed, size);
            Lanes left = onHand - Vector512.Create(leadTime * meanPhases) + Serve(ref summed, ref current, size -= many);
            for (int t = 1, slot = oldest; t < leadTime; t++)
            {
                slot = slot + 1 == leadTime ? 0 : slot + 1;
                Convolve(ref current, ref terms[slot * Stride + Padding], ref summed, size);
                left += orders[slot] + Serve(ref summed, ref current, size -= many);
            }

            // With n more phases from the order, the period is short if the stock has fewer than K − n.
            Lanes below = Lanes.Zero;
            for (int n = 0; n < many; n++)
                Unsafe.Add(ref summed, n) = below += Unsafe.Add(ref current, n);
            for (int n = many - 1; n >= 0; n--)
                excess[n] = excess[n + 1] + (exceeds[n] = (1 - fewWeight) * Unsafe.Add(ref summed, many - 1 - n) + (n < few ? fewWeight * Unsafe.Add(ref summed, few - 1 - n) : Lanes.Zero));
            return Vector512.MaxNative(left, Lanes.Zero);
        }
    }

    /// <summary>The expected phases of demand lost in the arrival period.</summary>
    public Lanes LostSales(Lanes order) => Vector512.Exp(-order) * Series(excess, 0, order);

    /// <summary>The order that brings the chance of a stock-out down to e to the given power, by Newton's method on the logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes OrderFor(float logShortage)
    {
        Lanes order = Vector512.Create(meanPhases), move = Lanes.One;
        for (int i = 0; i < 12 && Vector512.GreaterThanAny(Vector512.Abs(move), Vector512.Create(0.02f)); i++)
        {
            Lanes series = Series(exceeds, 0, order), slope = Vector512.MaxNative(Lanes.One - Series(exceeds, 1, order) / series, Vector512.Create(0.05f));
            move = Vector512.MaxNative((Vector512.Log(series) - order - Vector512.Create(logShortage)) / slope, -order);
            order += move;
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Poisson(Lanes mean, ref Lanes table, int count)
    {
        unchecked
        {
            mean = Vector512.MinNative(mean, Vector512.Create(LargestMean));
            Lanes term = Vector512.Exp(-mean), floor = Vector512.Create(Floor), lowest = Vector512.Create(1e-35f);
            for (int n = 0; n < count; n++)
            {
                Unsafe.Add(ref table, n) = term + floor;
                term = Vector512.FusedMultiplyAdd(term, mean * (1f / (n + 1)), lowest);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Convolve(ref Lanes first, ref Lanes second, ref Lanes output, int count)
    {
        unchecked
        {
            for (int n = 0; n < count; n += 4)
            {
                // The four outputs share each load: the window on the second table slides down by one.
                Lanes a = default, b = default, c = default, d = default;
                Lanes w1 = Unsafe.Add(ref second, n + 1), w2 = Unsafe.Add(ref second, n + 2), w3 = Unsafe.Add(ref second, n + 3);
                for (int j = 0; j < n + 4; j++)
                {
                    Lanes weight = Unsafe.Add(ref first, j), w0 = Unsafe.Add(ref second, n - j);
                    a = Vector512.FusedMultiplyAdd(weight, w0, a);
                    b = Vector512.FusedMultiplyAdd(weight, w1, b);
                    c = Vector512.FusedMultiplyAdd(weight, w2, c);
                    d = Vector512.FusedMultiplyAdd(weight, w3, d);
                    (w3, w2, w1) = (w2, w1, w0);
                }

                (Unsafe.Add(ref output, n), Unsafe.Add(ref output, n + 1), Unsafe.Add(ref output, n + 2), Unsafe.Add(ref output, n + 3)) = (a, b, c, d);
            }
        }
    }

    /// <summary>Takes a period's demand off the phases in stock, keeping the first counts of what is left.</summary>
    /// <returns>The expected phases lost.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Serve(ref Lanes before, ref Lanes after, int count)
    {
        unchecked
        {
            Lanes empty = Lanes.Zero, lost = Lanes.Zero, low = Vector512.Create(fewWeight), high = Vector512.Create(1 - fewWeight), floor = Vector512.Create(Floor);
            for (int n = 0; n <= many; n++)
            {
                float runsOut = n <= few ? 1 : 1 - fewWeight, lacks = fewWeight * Math.Max(0, few - n) + (1 - fewWeight) * (many - n);
                (empty, lost) = (empty + runsOut * Unsafe.Add(ref before, n), lost + lacks * Unsafe.Add(ref before, n));
            }

            after = empty;
            for (int n = 1; n < count; n++)
                Unsafe.Add(ref after, n) = Vector512.FusedMultiplyAdd(low, Unsafe.Add(ref before, n + few), Vector512.FusedMultiplyAdd(high, Unsafe.Add(ref before, n + many), floor));
            return lost;
        }
    }

    // Σ values[from + n] · xⁿ / n!, by Horner's rule.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Series(Lanes[] values, int from, Lanes x)
    {
        ref Lanes first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), from);
        Lanes sum = Lanes.Zero;
        for (int n = many - 1; n >= 0; n--)
            sum = Vector512.FusedMultiplyAdd(sum, x * (1f / (n + 1)), Unsafe.Add(ref first, n));
        return sum;
    }
}
