using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Projections;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace SkuGrid.Inventory.Lanes;

/// <summary>
/// The projection of <see cref="PhaseMethod"/> for sixteen states at once, one in each lane of a vector. The runtime
/// splits the vector where the processor's are narrower. Quantities are in phases, net of demand's shift. An order's
/// Poisson terms are worked out once, and kept while it is in transit.
/// </summary>
internal sealed class PhaseLanes
{
    public const int Count = 16;

    /// <summary>Single precision holds the Poisson terms of so many phases.</summary>
    public const int MostPhases = 64;

    private const int Padding = LaneTables.Padding;
    private const int TableLength = MostPhases + 2 * Padding;

    private readonly int leadTime;

    // A period's demand has few phases with this weight, and otherwise many.
    private readonly int few;
    private readonly int many;
    private readonly float fewWeight;

    // The pipeline is a ring, with a table of Poisson terms for each of its orders.
    private readonly Floats[] orders;
    private readonly Floats[] orderTerms;
    private int oldest;

    // The distribution of the phases in stock, before and after a period's demand.
    private readonly Floats[] beforeDemand = new Floats[TableLength];
    private readonly Floats[] afterDemand = new Floats[TableLength];

    // By the phases in the new order: the arrival period's chance of a stock-out, and its expected phases lost.
    private readonly Floats[] stockoutChances;
    private readonly Floats[] lostPhases;

    public PhaseLanes(MixedErlangDemand demand, int leadTime)
    {
        this.leadTime = leadTime;
        few = (int)demand.Phases.First;
        many = (int)demand.MostPhases;
        fewWeight = (float)demand.Phases.Probabilities[0];
        MeanPhases = (float)((demand.Mean - demand.Shift) * demand.Rate);
        orders = new Floats[leadTime];
        orderTerms = new Floats[leadTime * TableLength];
        stockoutChances = new Floats[many + 1];
        lostPhases = new Floats[many + 1];
        Reset();
    }

    public float MeanPhases { get; }

    /// <summary>Fills the pipeline at the rate of demand.</summary>
    public void Reset()
    {
        for (int slot = 0; slot < leadTime; slot++)
            Place(Vector512.Create(MeanPhases));
    }

    /// <summary>Puts an order at the end of the pipeline.</summary>
    /// <returns>The one that this moves out of it and onto the shelf.</returns>
    public Floats Place(Floats order)
    {
        // The newest order meets the demand of two periods here, and one more for each period that it ages.
        LaneTables.Poisson(order, ref TermsOf(oldest), leadTime * many);
        orders[oldest] = order;
        oldest = SlotAfter(oldest);
        return orders[oldest];
    }

    /// <summary>Projects stock on hand, after this period's arrival, to the arrival of an order placed now.</summary>
    /// <returns>The expected stock just before that arrival.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Floats Project(Floats onHand)
    {
        unchecked
        {
            ref Floats before = ref beforeDemand[Padding];
            ref Floats after = ref afterDemand[Padding];

            // Only the counts that the remaining demand can exhaust are kept, so each period needs fewer.
            int counts = (leadTime + 1) * many;
            LaneTables.Poisson(onHand, ref before, counts);
            counts -= many;
            Floats left = onHand - Vector512.Create(leadTime * MeanPhases) + Serve(ref before, ref after, counts);

            int slot = oldest;
            for (int t = 1; t < leadTime; t++)
            {
                slot = SlotAfter(slot);
                LaneTables.Convolve(ref after, ref TermsOf(slot), ref before, counts);
                counts -= many;
                left += orders[slot] + Serve(ref before, ref after, counts);
            }

            TabulateArrivalPeriod(stock: ref after, atMost: ref before);
            return Vector512.MaxNative(left, Floats.Zero);
        }
    }

    /// <summary>The expected phases of demand lost in the arrival period.</summary>
    public Floats LostSales(Floats order) =>
        Vector512.Exp(-order) * LaneTables.Series(lostPhases, from: 0, many, order);

    /// <summary>
    /// The order that brings the logarithm of the chance of a stock-out down to the given one, by Newton's method.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Floats OrderFor(float logShortage)
    {
        const int MostSteps = 12;
        const float Tolerance = 0.02f;
        const float LeastSlope = 0.05f;

        Floats order = Vector512.Create(MeanPhases);
        for (int i = 0; i < MostSteps; i++)
        {
            // The chance of a stock-out is e^−order times this series.
            Floats series = LaneTables.Series(stockoutChances, from: 0, many, order);
            Floats derivative = LaneTables.Series(stockoutChances, from: 1, many, order);
            Floats slope = Vector512.MaxNative(Floats.One - derivative / series, Vector512.Create(LeastSlope));
            Floats gap = Vector512.Log(series) - order - Vector512.Create(logShortage);
            Floats move = Vector512.MaxNative(gap / slope, -order);
            order += move;
            if (!Vector512.GreaterThanAny(Vector512.Abs(move), Vector512.Create(Tolerance)))
                break;
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotAfter(int slot) => slot + 1 == leadTime ? 0 : slot + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Floats TermsOf(int slot) => ref orderTerms[unchecked(slot * TableLength + Padding)];

    /// <summary>Takes a period's demand off the phases in stock, keeping the first counts of what is left.</summary>
    /// <returns>The expected phases lost.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats Serve(ref Floats before, ref Floats after, int counts)
    {
        unchecked
        {
            Floats empty = Floats.Zero;
            Floats lost = Floats.Zero;
            for (int n = 0; n <= many; n++)
            {
                float runsOut = n <= few ? 1 : 1 - fewWeight;
                float lacks = fewWeight * Math.Max(0, few - n) + (1 - fewWeight) * (many - n);
                Floats chance = Unsafe.Add(ref before, n);
                empty += runsOut * chance;
                lost += lacks * chance;
            }

            Floats takesFew = Vector512.Create(fewWeight);
            Floats takesMany = Vector512.Create(1 - fewWeight);
            Floats floor = Vector512.Create(LaneTables.Floor);
            after = empty;
            for (int n = 1; n < counts; n++)
            {
                Floats byMany = Vector512.FusedMultiplyAdd(takesMany, Unsafe.Add(ref before, n + many), floor);
                Unsafe.Add(ref after, n) = Vector512.FusedMultiplyAdd(
                    takesFew,
                    Unsafe.Add(ref before, n + few),
                    byMany
                );
            }

            return lost;
        }
    }

    /// <param name="stock">The distribution of the phases that the order will find.</param>
    /// <param name="atMost">A table to overwrite with its running sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TabulateArrivalPeriod(ref Floats stock, ref Floats atMost)
    {
        unchecked
        {
            Floats sum = Floats.Zero;
            for (int n = 0; n < many; n++)
            {
                sum += Unsafe.Add(ref stock, n);
                Unsafe.Add(ref atMost, n) = sum;
            }

            // With n more phases from the order, the period is short if the stock has fewer than K − n.
            for (int n = many - 1; n >= 0; n--)
            {
                Floats shortOfMany = (1 - fewWeight) * Unsafe.Add(ref atMost, many - 1 - n);
                Floats shortOfFew = n < few ? fewWeight * Unsafe.Add(ref atMost, few - 1 - n) : Floats.Zero;
                Floats chance = shortOfMany + shortOfFew;
                stockoutChances[n] = chance;
                lostPhases[n] = lostPhases[n + 1] + chance;
            }
        }
    }
}
