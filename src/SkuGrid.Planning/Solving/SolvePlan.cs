using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>
/// Checks what all requests have in common, and matches a request to its model: lost sales, backorders or continuous
/// review.
/// </summary>
internal static class SolvePlan
{
    private const double MaxQuantity = 1e12;

    /// <summary>Checks the whole request, and returns the work for each policy.</summary>
    public static Func<CancellationToken, Solution>[] Prepare(SolveRequest request)
    {
        CheckRanges(request);
        Goal goal = GoalOf(request);
        NamedPolicy[] policies = [.. (request.Policies ?? []).Select(PolicyCalled)];
        if (request.ShelfLife is { } life)
            return FreshPlan.Prepare(request, life, policies, goal);

        Absent("it needs a --shelf-life.", ("--waste-cost", request.WasteCost), ("--fifo-share", request.FifoShare));
        if (request.ArrivalProbabilities is { } ages)
        {
            double[] chances = DelayedPlan.CheckedChances(request, ages, goal);
            if (chances.Count(chance => chance > 0) > 1)
                return DelayedPlan.Prepare(request, policies, chances, goal);
            request = request with { LeadTime = chances.Length - 1 };
        }

        if (request.Demand == SolveDemand.CompoundPoisson)
            return ContinuousReviewPlan.Prepare(request, policies, goal);

        Demand demand = SolveDemand.Of(request);
        CheckForPeriodicReview(request, policies);
        return goal.Kind == GoalKind.BackorderCost
            ? BackorderPlan.Prepare(request, policies, demand, goal)
            : LostSalesPlan.Prepare(request, policies, demand, goal);
    }

    public static void CheckForPeriodicReview(SolveRequest request, NamedPolicy[] policies)
    {
        Absent(
            $"only {SolveDemand.CompoundPoisson} demand takes it.",
            ("--rate", request.Rate),
            ("--size", request.Size),
            ("--size-mean", request.SizeMean),
            ("--size-sd", request.SizeSd),
            ("--rejection", request.Rejection),
            ("--lead-time-sd", request.LeadTimeSd)
        );
        if (!double.IsInteger(request.LeadTime))
        {
            throw new InputException(
                "--lead-time",
                "it must be a whole number of periods. "
                    + "For a lead time of 1.5 reviews, count in half periods: --lead-time 3 --review-period 2."
            );
        }

        if (request.Target is not null && policies.Length == 0)
            throw new InputException("--target", "name the --policy whose parameter this is.");
    }

    private static void CheckRanges(SolveRequest request)
    {
        if (request.ShelfLife is null || request.HoldingCost != 0)
            Bounded(request.HoldingCost, "--holding-cost");
        if (request.LeadTime is not (>= 0 and <= Projection.MaxLeadTime))
            throw new InputException("--lead-time", $"it must be from 0 to {Projection.MaxLeadTime}.");

        bool stateInRange = (request.State ?? []).All(quantity => Math.Abs(quantity) <= MaxQuantity);
        bool targetInRange = request.Target is null or (>= 0 and <= MaxQuantity);
        if (!stateInRange || !targetInRange)
        {
            string option = request.Target is null ? "--state" : "--target";
            throw new InputException(option, "it must lie from 0 to 1,000,000,000,000.");
        }
    }

    private static Goal GoalOf(SolveRequest request) =>
        (request.LostSaleCost, request.FillRate, request.NonStockout, request.BackorderCost) switch
        {
            ({ } cost, null, null, null) => CostGoal(request, GoalKind.LostSaleCost, cost, "--lost-sale-cost"),
            (null, { } target, null, null) => Checked("--fill-rate", () => Goal.FillRate(target)),
            (null, null, { } target, null) => Checked("--non-stockout", () => Goal.NonStockout(target)),
            (null, null, null, { } cost) => CostGoal(request, GoalKind.BackorderCost, cost, "--backorder-cost"),
            _ => throw new InputException(
                "--lost-sale-cost",
                "give exactly one of --lost-sale-cost, --fill-rate, --non-stockout and --backorder-cost."
            ),
        };

    private static Goal CostGoal(SolveRequest request, GoalKind kind, double cost, string option)
    {
        if (request.HoldingCost == 0)
            return new Goal(kind, Bounded(cost, option));

        double costRatio = cost / request.HoldingCost;
        if (costRatio is not (>= 1e-3 and <= 1e7))
            throw new InputException(option, "it must be from 0.001 to 10,000,000 times the holding cost.");
        return new Goal(kind, cost);
    }

    // A list that came as JSON may hold a null.
    private static NamedPolicy PolicyCalled(string? policy)
    {
        string given = policy ?? "";
        return NamedPolicy.Find(given) ?? throw new InputException("--policy", NamedPolicy.Unknown(given));
    }
}
