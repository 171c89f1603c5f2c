namespace SkuGrid.Inventory;

/// <summary>A distribution on the integers from <see cref="First"/>, with the tail sums that projections read.</summary>
internal sealed class ProbabilityTable
{
    private readonly double[] probabilities;
    private double[]? tails;

    public ProbabilityTable(long first, double[] probabilities) => (First, this.probabilities) = (first, probabilities);

    public long First { get; }

    public ReadOnlySpan<double> Probabilities => probabilities;

    /// <summary>P(D &gt; First + j).</summary>
    public ReadOnlySpan<double> Survival => Tails.AsSpan(0, probabilities.Length);

    /// <summary>E[(D − First − j)⁺].</summary>
    public ReadOnlySpan<double> Loss => Tails.AsSpan(probabilities.Length);

    private double[] Tails => tails ??= SumTails();

    /// <summary>The distribution of the sum of two independent counts.</summary>
    public static double[] Convolve(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double[] sum = new double[first.Length + second.Length - 1];
        for (int i = 0; i < first.Length; i++)
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(second, first[i], sum.AsSpan(i, second.Length), sum.AsSpan(i, second.Length));
        return sum;
    }

    /// <summary>P(D &gt; X + extra).</summary>
    public double ExceedsProbability(Lattice stock, long extra)
    {
        double sum = stock.Expect(Survival, First - extra);
        foreach (double probability in Below(stock, extra))
            sum += probability;
        return sum;
    }

    /// <summary>E[(D − X − extra)⁺].</summary>
    public double ExpectedExcess(Lattice stock, long extra)
    {
        double sum = stock.Expect(Loss, First - extra), excess = Loss[0] + (First - extra - stock.Lowest);
        foreach (double probability in Below(stock, extra))
            sum += probability * excess--;
        return sum;
    }

    /// <summary>The smallest value that demand exceeds with less than the given probability.</summary>
    public long InverseSurvival(double probability)
    {
        ReadOnlySpan<double> survival = Survival;
        int low = 0, high = survival.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = survival[middle] < probability ? (low, middle) : (middle + 1, high);
        }

        return First + low;
    }

    private ReadOnlySpan<double> Below(Lattice stock, long extra) =>
        stock.Probabilities[..(int)Math.Clamp(First - extra - stock.Lowest, 0, stock.Count)];

    private double[] SumTails()
    {
        int count = probabilities.Length;
        double[] sums = new double[2 * count];
        for (int j = count - 2; j >= 0; j--)
        {
            sums[j] = sums[j + 1] + probabilities[j + 1];
            sums[count + j] = sums[count + j + 1] + sums[j];
        }

        return sums;
    }
}
