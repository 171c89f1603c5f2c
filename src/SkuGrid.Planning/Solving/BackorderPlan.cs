using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Tunings;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>One policy's part of a request under periodic review, where unmet demand waits.</summary>
/// <param name="request">The request.</param>
/// <param name="system">The item that it describes.</param>
/// <param name="name">What the request calls the policy.</param>
/// <param name="policy">The policy that this name stands for.</param>
internal sealed class BackorderPlan(SolveRequest request, BackorderSystem system, string name, BalancingPolicy policy)
{
    private const int MaxReviewPeriod = Projection.MaxLeadTime;

    // The curve has a point for a backorder cost of 1, 2, 4, … 256 times the holding cost.
    private const int CurvePoints = 9;

    private static readonly NamedPolicy[] UsualPolicies =
    [
        NamedPolicy.DefaultForBackorders,
        NamedPolicy.Of(BalancingPolicy.Myopic),
        NamedPolicy.Of(BalancingPolicy.Minimizing),
    ];

    /// <summary>Checks the request, and returns the work for each policy named, or else the usual ones.</summary>
    public static Func<CancellationToken, Solution>[] Prepare(
        SolveRequest request,
        NamedPolicy[] policies,
        Demand demand,
        Goal goal
    )
    {
        CheckOptions(request);
        Item item = SolveItem.Of(request, demand, goal);
        var system = new BackorderSystem(
            demand,
            (int)request.LeadTime,
            request.HoldingCost,
            goal.Value,
            request.ReviewPeriod ?? 1,
            item.OrderCost ?? 0,
            item.Rules()
        );
        if (policies.Contains(NamedPolicy.Of(PolicyFamily.Optimal)))
            RequireKnownOptimum(system);

        List<Func<CancellationToken, Solution>> work = [];
        foreach (NamedPolicy named in policies.Length > 0 ? policies : UsualPolicies)
        {
            BalancingPolicy policy = WithGivenParameter(request, PolicyNamed(named, item));
            work.Add(new BackorderPlan(request, system, named.Name, policy).Solve);
        }

        return [.. work];
    }

    private static void CheckOptions(SolveRequest request)
    {
        SolveItem.RefuseLostSalesOptions(request, "it is for lost sales.");
        if (request.ReviewPeriod is < 1 or > MaxReviewPeriod)
            throw new InputException("--review-period", $"it must be from 1 to {MaxReviewPeriod}.");

        double entries = Math.Max(1, request.LeadTime);
        if (request.State is not null && request.State.Length != entries)
            throw new InputException("--state", $"with lead time {request.LeadTime} a state has {entries} entries.");
    }

    private static void RequireKnownOptimum(BackorderSystem system)
    {
        if (system.OrderCost > 0 || system.Rules != default)
        {
            throw new InputException(
                "--policy",
                "with backorders, the optimal policy is known only without an order cost or ordering rules."
            );
        }
    }

    private static BalancingPolicy PolicyNamed(NamedPolicy named, Item item)
    {
        // Where demand never changes, the myopic level is optimal.
        if (named.ForLostSales == PolicyFamily.Optimal)
            return BalancingPolicy.Myopic;

        SolveItem.CheckPolicy(item, named);
        return named.ForBackorders ?? BalancingPolicy.Myopic;
    }

    private static BalancingPolicy WithGivenParameter(SolveRequest request, BalancingPolicy policy) =>
        request.Target is { } parameter ? Checked("--target", () => policy.With(parameter)) : policy;

    private Solution Solve(CancellationToken cancellation)
    {
        bool isMyopic = policy == BalancingPolicy.Myopic;
        var parameters = new PolicyParameters(
            Target: policy.Parameter,
            Level: isMyopic ? system.BestLevel : null,
            Batch: system.Batch > 0 ? system.Batch : null
        );
        Performance run = system.Evaluate(policy, cancellation);
        double? order = request.State is null ? null : system.Order(policy, request.State.Sum());
        CurvePoint[]? curve = request.Curve && isMyopic ? CurvePoint.Of(Sweep(cancellation)) : null;
        return Solution.Of(name, parameters, run, order) with { Curve = curve };
    }

    private IEnumerable<Performance> Sweep(CancellationToken cancellation)
    {
        for (int step = 0; step < CurvePoints; step++)
        {
            BackorderSystem repriced = system with { BackorderCost = system.HoldingCost * Math.Pow(2, step) };
            yield return repriced.Evaluate(policy, cancellation);
        }
    }
}
