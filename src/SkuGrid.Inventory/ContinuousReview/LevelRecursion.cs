using System.Numerics.Tensors;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.ContinuousReview;

/// <summary>
/// Kouki et al., Corollaries 2 and 3 and equation (9), for the levels 0, 1, 2, …. The weights of the units on order are
/// the same for every level but for the last, so each level adds one. An instance goes through the levels once.
/// </summary>
internal sealed class LevelRecursion(CompoundPoissonSystem system)
{
    public const double MaxLevel = 2e7;

    // The weights sum towards e^(λL), which overflows from λL = 710. They are scaled down when their sum passes this.
    private const double LargestWeight = 1e200;

    // By size i: i · P(size = i), i · P(size ≥ i) and P(size > i).
    private readonly double[] unitsOfExactly = BySize(system.Size, size => size * system.Size.Chances[size]);
    private readonly double[] unitsOfAtLeast = BySize(system.Size, size => size * AtLeast(system.Size, size));
    private readonly double[] chanceOfMore = BySize(system.Size, size => AtLeast(system.Size, size + 1));

    // The customers of one lead time.
    private readonly double load = system.Rate * system.LeadTime;

    // That of a period's demand, served or not.
    private readonly double orderCv = Math.Sqrt(system.Rate * system.Size.SecondMoment) / system.MeanDemand;

    // By the units on order, in proportion to their chance.
    private double[] weights = new double[1024];

    // Over the levels so far: the sum of the weights, and of the weights times their units.
    private double weightBelow;
    private double unitsBelow;

    private int LargestSize => chanceOfMore.Length;

    public IEnumerable<Performance> Levels()
    {
        for (int level = 0; level < MaxLevel; level++)
        {
            if (level == weights.Length)
                Array.Resize(ref weights, 2 * level);
            weights[level] = level == 0 ? 1 : load / level * AgainstWeights(unitsOfExactly, level);
            yield return PerformanceAt(level);
            AddToSums(level);
        }
    }

    /// <summary>A table that runs from the largest size down to 1, to line up with the latest weights.</summary>
    private static double[] BySize(OrderSize sizes, Func<int, double> entry)
    {
        int largest = sizes.Chances.Length - 1;
        return [.. Enumerable.Range(0, largest).Select(i => entry(largest - i))];
    }

    private static double AtLeast(OrderSize sizes, int units) => sizes.Units.Beyond(units - 1).Probability;

    /// <summary>The sum over the sizes i of the table's entry for i times the weight of level − i.</summary>
    private double AgainstWeights(double[] table, int level)
    {
        int reach = Math.Min(level, LargestSize);
        return TensorPrimitives.Dot(weights.AsSpan(level - reach, reach), table.AsSpan(LargestSize - reach));
    }

    private Performance PerformanceAt(int level)
    {
        // Under partial rejection a customer who wants more than is left empties the shelf too.
        bool takesTheRest = level > 0 && system.Rejection == Rejection.Partial;
        double emptyWeight = takesTheRest ? load / level * AgainstWeights(unitsOfAtLeast, level) : weights[level];
        double totalWeight = weightBelow + emptyWeight;
        double onOrder = (unitsBelow + level * emptyWeight) / totalWeight;

        double stock = level - onOrder;
        double fillRate = FillRate(level, onOrder);
        return new(
            Cost: system.Cost(stock, system.MeanDemand * (1 - fillRate)),
            CostHalfWidth: 0,
            FillRate: fillRate,
            NonStockout: 1 - (emptyWeight + AgainstWeights(chanceOfMore, level)) / totalWeight,
            AverageStock: stock,
            OrderCv: level == 0 ? 0 : orderCv
        )
        {
            IsExact = true,
        };
    }

    // By Little's law; without a lead time the shelf is always full.
    private double FillRate(int level, double onOrder)
    {
        if (load > 0)
            return Math.Min(1, onOrder / (system.MeanDemand * system.LeadTime));

        Overshoot shortage = system.Size.Units.Beyond(level);
        double lost =
            system.Rejection == Rejection.Partial ? shortage.Mean : shortage.Mean + level * shortage.Probability;
        return 1 - lost / system.Size.Mean;
    }

    private void AddToSums(int level)
    {
        weightBelow += weights[level];
        unitsBelow += level * weights[level];
        if (weightBelow > LargestWeight)
        {
            int reach = Math.Min(level, LargestSize);
            Span<double> recent = weights.AsSpan(level - reach, reach + 1);
            TensorPrimitives.Divide(recent, weightBelow, recent);
            unitsBelow /= weightBelow;
            weightBelow = 1;
        }
    }
}
