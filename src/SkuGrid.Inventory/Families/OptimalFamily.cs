using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.FillRates;

namespace SkuGrid.Inventory.Families;

/// <summary>The best of all policies, as a table over a state space that this family bounds.</summary>
internal sealed class OptimalFamily() : PolicyFamily("optimal")
{
    // The most states, and the most pairs of state and order, that a solve holds.
    private const double MaxStates = 10_000_000;
    private const double MaxChoices = 3e8;

    // A table that stays so small is made complete, so that it also answers for states that the policy never reaches.
    private const double SmallTable = 20_000;

    internal override bool WeighsOrderCost => true;

    internal override Aim Aim => Aim.None;

    /// <summary>
    /// Bounds that no optimal policy exceeds: the newsvendor's level for demand through the next delivery, and for the
    /// demand that one order covers (Morton). With batches, one and a half of them more.
    /// </summary>
    public static Bounds Size(LostSalesSystem system)
    {
        double shortage = system.HasLostSaleCost
            ? system.HoldingCost / (system.LostSaleCost + system.HoldingCost)
            : (1 - system.Goal.Value) / 10;
        double batch = Math.Ceiling(1.5 * system.Eoq + system.Rules.Smallest);
        double newsvendorLevel = system.Demand.Sum(system.LeadTime + system.ReviewPeriod).Fractile(shortage);
        double fillRateLevel = system.HasLostSaleCost ? 0 : new FillRateLevels(system).BackorderBound() + 1;
        double position = batch + Math.Max(newsvendorLevel, fillRateLevel);

        int slots = ReviewCycle.Of(system).Slots;
        bool isComplete = batch > 0 || StateSpace.Count(slots, position) <= SmallTable;
        double order = isComplete
            ? position
            : Math.Clamp(system.Demand.Sum(system.ReviewPeriod).Fractile(shortage), 1, position);
        return new(StateSpace.Count(slots, position, order), position, order);
    }

    /// <exception cref="TooLargeException">The states do not fit.</exception>
    public static StateSpace Space(LostSalesSystem system)
    {
        Bounds bounds = Size(system);
        double limit = MostStates(system, bounds);
        if (bounds.States > limit)
            throw TooLargeException.Of(bounds.States, limit, "states");
        return new(ReviewCycle.Of(system).Slots, (int)bounds.MaxPosition, (int)bounds.MaxOrder);
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        if (system.Goal.Kind == GoalKind.NonStockout || system.Rules.MaxStock > 0)
        {
            throw new ArgumentException(
                "The optimal policy is defined for a lost-sale cost or a fill rate, and for a shelf without a limit.",
                nameof(system)
            );
        }

        var search = new OptimalSearch(system, Space(system), cancellation);
        return system.HasLostSaleCost ? search.ForLostSaleCost() : search.ForFillRate();
    }

    private static double MostStates(LostSalesSystem system, Bounds bounds)
    {
        // A fill rate takes a solve for each multiplier that is tried, and batches make each of those slow to settle.
        double choices = MaxChoices;
        if (system.Goal.Kind == GoalKind.FillRate && system.OrderCost > 0)
            choices /= 10;

        // A delivery between two reviews adds a pass to each sweep.
        if (system.LeadTime % system.ReviewPeriod != 0)
            choices *= 0.2;

        // With nothing in transit at a review, states share no outcomes, and each sums over all its stock.
        double ordersPerState = bounds.MaxOrder / 3 + 1;
        double termsPerOrder = system.LeadTime <= system.ReviewPeriod ? bounds.MaxPosition + 1 : 1;
        return Math.Floor(Math.Min(MaxStates, choices / ordersPerState / termsPerOrder));
    }

    /// <summary>The largest position and order of a table, and the states within them.</summary>
    internal readonly record struct Bounds(double States, double MaxPosition, double MaxOrder);
}
