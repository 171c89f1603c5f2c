using System.Numerics.Tensors;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>A distribution on the integers from <see cref="First"/>, with the tail sums for projections.</summary>
internal sealed class ProbabilityTable(long first, double[] probabilities)
{
    private double[]? tails;

    public long First { get; } = first;

    public ReadOnlySpan<double> Probabilities => probabilities;

    /// <summary>P(D &gt; First + j).</summary>
    public ReadOnlySpan<double> Survival => Tails.AsSpan(0, probabilities.Length);

    /// <summary>E[(D − First − j)⁺].</summary>
    public ReadOnlySpan<double> Loss => Tails.AsSpan(probabilities.Length);

    // One array holds the survival function and then the loss function.
    private double[] Tails => tails ??= SumTails();

    /// <summary>The distribution of the sum of two independent counts.</summary>
    public static double[] Convolve(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double[] sum = new double[first.Length + second.Length - 1];
        for (int i = 0; i < first.Length; i++)
        {
            Span<double> shifted = sum.AsSpan(i, second.Length);
            TensorPrimitives.MultiplyAdd(second, first[i], shifted, shifted);
        }

        return sum;
    }

    /// <summary>P(D &gt; stock + extra).</summary>
    public double ExceedsProbability(Lattice stock, long extra)
    {
        double sum = stock.Expect(Survival, First - extra);
        foreach (double probability in BelowLeastDemand(stock, extra))
            sum += probability;
        return sum;
    }

    /// <summary>E[(D − stock − extra)⁺].</summary>
    public double ExpectedExcess(Lattice stock, long extra)
    {
        double sum = stock.Expect(Loss, First - extra);
        double excess = Loss[0] + (First - extra - stock.Lowest);
        foreach (double probability in BelowLeastDemand(stock, extra))
        {
            sum += probability * excess;
            excess--;
        }

        return sum;
    }

    /// <summary>The smallest value that demand exceeds with less than the given probability.</summary>
    public long InverseSurvival(double probability)
    {
        ReadOnlySpan<double> survival = Survival;

        // Most periods of a slow mover end here.
        if (survival[0] < probability)
            return First;

        int low = 0;
        int high = survival.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (survival[middle] < probability)
                high = middle;
            else
                low = middle + 1;
        }

        return First + low;
    }

    /// <summary>The chances of the stocks that, even with the extra, lie below the whole table.</summary>
    private ReadOnlySpan<double> BelowLeastDemand(Lattice stock, long extra) =>
        stock.Probabilities[..(int)Math.Clamp(First - extra - stock.Lowest, 0, stock.Count)];

    private double[] SumTails()
    {
        int count = probabilities.Length;
        double[] sums = new double[2 * count];
        Span<double> survival = sums.AsSpan(0, count);
        Span<double> loss = sums.AsSpan(count);
        for (int j = count - 2; j >= 0; j--)
        {
            survival[j] = survival[j + 1] + probabilities[j + 1];
            loss[j] = loss[j + 1] + survival[j];
        }

        return sums;
    }
}
