using System.Numerics.Tensors;

namespace SkuGrid.Inventory;

/// <summary>What a customer does who wants more than is on hand.</summary>
internal enum Rejection
{
    /// <summary>Takes what there is.</summary>
    Partial,

    /// <summary>Takes nothing.</summary>
    Complete,
}

/// <summary>
/// Base-stock under continuous review, where each sale is reordered at once (Kouki et al.). Only the mean of the lead
/// time matters. The results are exact under complete rejection and for geometric sizes, and otherwise within about 1%.
/// </summary>
/// <param name="Rate">λ, customers per period.</param>
/// <param name="Size">What each takes.</param>
/// <param name="LeadTime">L, its mean in periods.</param>
/// <param name="HoldingCost">h, per unit and period.</param>
/// <param name="Goal">The cost b of a lost unit; or the share of units, or of customers, to serve in full.</param>
/// <param name="Rejection">What a customer does at a shortage.</param>
internal sealed record CompoundPoissonSystem(double Rate, OrderSize Size, double LeadTime, double HoldingCost, Goal Goal, Rejection Rejection)
{
    private const double MaxWork = 2e10, MaxLevel = 2e7;

    public double MeanDemand => Rate * Size.Units.Mean;

    /// <summary>Cost need not be convex, so every level is tried until holding alone costs more than the best so far.</summary>
    public (int Level, Performance Performance) Best(CancellationToken cancellation)
    {
        Check(MeanDemand * LeadTime + 8 * Math.Sqrt(Rate * LeadTime * (Size.Units.Variance + Size.Units.Mean * Size.Units.Mean)));
        (int Level, Performance? Performance) best = default;
        foreach ((int level, Performance run) in Levels().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (Goal.Kind != GoalKind.LostSaleCost && (Goal.Kind == GoalKind.FillRate ? run.FillRate : run.NonStockout) >= Goal.Value)
                return (level, run);
            if (best.Performance is not { } least || run.Cost < least.Cost)
                best = (level, run);
            else if (Goal.Kind == GoalKind.LostSaleCost && HoldingCost * (level - MeanDemand * LeadTime) > least.Cost)
                return (best.Level, least);
        }

        throw TooLargeException.Of(double.PositiveInfinity, MaxLevel, "levels");
    }

    public Performance Evaluate(double level)
    {
        Check(level);
        return Levels().ElementAt((int)level);
    }

    public double Cost(double stock, double lost) => HoldingCost * stock + (Goal.Kind == GoalKind.LostSaleCost ? Goal.Value * lost : 0);

    private void Check(double level)
    {
        double limit = Math.Min(MaxLevel, Math.Max(Math.Sqrt(MaxWork), MaxWork / Size.Chances.Length));
        if (level > limit)
            throw TooLargeException.Of(level, Math.Floor(limit), "levels");
    }

    /// <summary>
    /// Corollaries 2 and 3 and equation (9), for the levels 0, 1, 2, …. The weights of the units on order are the same for
    /// every level but for the last, so each level adds one. The cv of orders is that of a period's demand, unserved.
    /// </summary>
    private IEnumerable<Performance> Levels()
    {
        // Each table runs from the largest size down, so that it lines up with the latest weights.
        int largest = Size.Chances.Length - 1;
        double[] Table(Func<int, double> entry) => [.. Enumerable.Range(0, largest).Select(j => entry(largest - j))];
        double AtLeast(int units) => Size.Units.Beyond(units - 1).Probability;
        double[] arrives = Table(i => i * Size.Chances[i]), fills = Table(i => i * AtLeast(i)), exceeds = Table(i => AtLeast(i + 1));

        (double[] weights, double load, double below, double onOrder) = (new double[1024], Rate * LeadTime, 0, 0);
        double cv = Math.Sqrt(Rate * (Size.Units.Variance + Size.Units.Mean * Size.Units.Mean)) / MeanDemand;
        for (int level = 0; level < MaxLevel; level++)
        {
            if (level == weights.Length)
                Array.Resize(ref weights, 2 * level);
            int reach = Math.Min(level, largest);
            double Against(double[] table) => TensorPrimitives.Dot(weights.AsSpan(level - reach, reach), table.AsSpan(largest - reach));

            weights[level] = level == 0 ? 1 : load / level * Against(arrives);
            double last = level > 0 && Rejection == Rejection.Partial ? load / level * Against(fills) : weights[level], total = below + last, mean = (onOrder + level * last) / total;

            // By Little's law; without a lead time the shelf is always full.
            double fillRate = load > 0 ? Math.Min(1, mean / (MeanDemand * LeadTime))
                : 1 - (Size.Units.Beyond(level) is var over && Rejection == Rejection.Partial ? over.Mean : over.Mean + level * over.Probability) / Size.Units.Mean;
            yield return new(Cost(level - mean, MeanDemand * (1 - fillRate)), 0, fillRate, 1 - (last + Against(exceeds)) / total, level - mean, level == 0 ? 0 : cv) { IsExact = true };

            (below, onOrder) = (below + weights[level], onOrder + level * weights[level]);

            // The weights sum towards e^(λL), which overflows from λL = 710.
            if (below > 1e200)
            {
                Span<double> recent = weights.AsSpan(level - reach, reach + 1);
                TensorPrimitives.Divide(recent, below, recent);
                (onOrder, below) = (onOrder / below, 1);
            }
        }
    }
}
