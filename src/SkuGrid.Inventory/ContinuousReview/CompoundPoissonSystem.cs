using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory;

/// <summary>
/// One item under continuous review, whose customers come at random and take several units each. Each sale is reordered
/// at once, so stock on hand and in transit stays at a base-stock level, and unmet demand is lost (Kouki, Babai, Jemai
/// and Minner, 2019). Only the mean of the lead time matters. The results are exact under complete rejection and for
/// geometric sizes, and otherwise within about 1%.
/// </summary>
public sealed record CompoundPoissonSystem
{
    private const double MaxWork = 2e10;

    /// <summary>Creates the system; the arguments are described at their properties.</summary>
    public CompoundPoissonSystem(
        double rate,
        OrderSize size,
        double leadTime,
        double holdingCost,
        Goal goal,
        Rejection rejection = Rejection.Partial
    )
    {
        ArgumentNullException.ThrowIfNull(size);
        ArgumentNullException.ThrowIfNull(goal);
        if (goal.Kind == GoalKind.BackorderCost)
            throw new ArgumentException("Demand is lost here, so the goal cannot be a backorder cost.", nameof(goal));
        if (!Enum.IsDefined(rejection))
            throw new ArgumentOutOfRangeException(nameof(rejection), rejection, "Must be Partial or Complete.");

        Rate = Require.Positive(rate);
        Size = size;
        LeadTime = Require.NotNegative(leadTime);
        HoldingCost = Require.Positive(holdingCost);
        Goal = goal;
        Rejection = rejection;
    }

    /// <summary>λ, the customers per period, above 0.</summary>
    public double Rate { get; }

    /// <summary>What each customer takes.</summary>
    public OrderSize Size { get; }

    /// <summary>L, the mean periods from a sale to its replacement: 0 or more, and not necessarily whole.</summary>
    public double LeadTime { get; }

    /// <summary>h, the cost of holding a unit for a period, above 0.</summary>
    public double HoldingCost { get; }

    /// <summary>
    /// The cost b of a unit lost; or a fill rate, the share of units to serve; or a non-stockout target, which is here
    /// the share of customers to serve in full.
    /// </summary>
    public Goal Goal { get; }

    /// <summary>What a customer does who finds too little.</summary>
    public Rejection Rejection { get; }

    internal double MeanDemand => Rate * Size.Mean;

    /// <summary>The cheapest base-stock level or, under a service target, the least that meets it, in units.</summary>
    /// <exception cref="TooLargeException">There are too many levels to try.</exception>
    public double BestLevel(CancellationToken cancellation = default) => Best(cancellation).Level;

    /// <summary>
    /// The long-run averages at a base-stock level. <see cref="Performance.NonStockout"/> is the share of customers
    /// served in full, and <see cref="Performance.OrderCv"/> that of a period's demand.
    /// </summary>
    /// <param name="level">Whole units, 0 or more.</param>
    /// <exception cref="TooLargeException">The level is too high to compute.</exception>
    public Performance Evaluate(double level)
    {
        if (level < 0 || !double.IsInteger(level))
            throw new ArgumentOutOfRangeException(nameof(level), level, "Must be a whole number, 0 or more.");
        RefuseIfTooHigh(level);
        return new LevelRecursion(this).Levels().ElementAt((int)level);
    }

    /// <summary>
    /// Cost need not be convex, so every level is tried until holding alone costs more than the best so far.
    /// </summary>
    internal (int Level, Performance Performance) Best(CancellationToken cancellation)
    {
        double leadTimeDemand = MeanDemand * LeadTime;
        RefuseIfTooHigh(leadTimeDemand + 8 * Math.Sqrt(Rate * LeadTime * Size.SecondMoment));

        int cheapestLevel = 0;
        Performance? cheapest = null;
        foreach ((int level, Performance run) in new LevelRecursion(this).Levels().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (Goal.IsServiceTarget)
            {
                if (Goal.IsMetBy(run))
                    return (level, run);
            }
            else if (cheapest is null || run.Cost < cheapest.Cost)
            {
                cheapestLevel = level;
                cheapest = run;
            }
            else if (HoldingCost * (level - leadTimeDemand) > cheapest.Cost)
            {
                return (cheapestLevel, cheapest);
            }
        }

        throw TooLargeException.Of(double.PositiveInfinity, LevelRecursion.MaxLevel, "levels");
    }

    internal double Cost(double stock, double lost) =>
        HoldingCost * stock + (Goal.IsServiceTarget ? 0 : Goal.Value * lost);

    // A level takes a step for each lower level, but no more than there are sizes.
    private void RefuseIfTooHigh(double level)
    {
        double affordable = Math.Max(Math.Sqrt(MaxWork), MaxWork / Size.Chances.Length);
        double limit = Math.Min(LevelRecursion.MaxLevel, affordable);
        if (level > limit)
            throw TooLargeException.Of(level, Math.Floor(limit), "levels");
    }
}
