using SkuGrid.Inventory;
using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.Families;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Tunings;
using static System.FormattableString;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>One policy's part of a request under periodic review, where unmet demand is lost.</summary>
/// <param name="request">The request.</param>
/// <param name="system">The item that it describes.</param>
/// <param name="family">The policy to solve for.</param>
/// <param name="given">The family's member that the request fixes; null where one is to be tuned.</param>
/// <param name="state">The stock and pipeline to order for, if the request has them.</param>
internal sealed class LostSalesPlan(
    SolveRequest request,
    LostSalesSystem system,
    PolicyFamily family,
    Policy? given,
    Projection? state
)
{
    // How far service may fall short of its target before that counts as a miss.
    private const double ExactTolerance = 1e-6;
    private const double SimulatedTolerance = 0.005;

    /// <summary>Checks the request, and returns the work for each policy named, or else the usual ones.</summary>
    public static Func<CancellationToken, Solution>[] Prepare(
        SolveRequest request,
        NamedPolicy[] policies,
        Demand demand,
        Goal goal
    )
    {
        (LostSalesSystem system, PolicyFamily[] families) = CheckedSystem(request, policies, demand, goal);
        return
        [
            .. families.Select<PolicyFamily, Func<CancellationToken, Solution>>(family =>
                For(request, system, family).Solve
            ),
        ];
    }

    /// <summary>The item of a request, and the families to solve it for.</summary>
    public static (LostSalesSystem System, PolicyFamily[] Families) CheckedSystem(
        SolveRequest request,
        NamedPolicy[] policies,
        Demand demand,
        Goal goal
    )
    {
        Item item = SolveItem.Of(request, demand, goal);
        LostSalesSystem system = Checked("--review-period", () => SystemOf(request, item, demand, goal));
        if (request.Exact && !demand.IsWhole)
            throw new InputException("--exact", "it needs demand in whole units.");
        if (request.Cap is not null)
            RequireFixedPolicy(request, policies, PolicyFamily.CappedBaseStock, "--cap");
        if (request.ReorderPoint is not null)
            RequireFixedPolicy(request, policies, PolicyFamily.MinMax, "--reorder-point");

        NamedPolicy[] chosen = policies.Length > 0 ? policies : UsualPolicies(system);
        foreach (NamedPolicy named in chosen)
            SolveItem.CheckPolicy(item, named);
        return (system, [.. chosen.Select(named => named.ForLostSales ?? PolicyFamily.Fp3)]);
    }

    private static LostSalesSystem SystemOf(SolveRequest request, Item item, Demand demand, Goal goal) =>
        new(demand, (int)request.LeadTime, request.HoldingCost, goal)
        {
            ReviewPeriod = request.ReviewPeriod ?? 1,
            OrderCost = item.OrderCost ?? 0,
            Rules = item.Rules(),
        };

    /// <summary>Refuses a family's second parameter, unless the family and its first are given.</summary>
    private static void RequireFixedPolicy(
        SolveRequest request,
        NamedPolicy[] policies,
        PolicyFamily family,
        string option
    )
    {
        if (request.Target is null || !policies.Contains(NamedPolicy.Of(family)))
            throw new InputException(option, $"only the policy {family} takes it, together with --target.");
    }

    private static NamedPolicy[] UsualPolicies(LostSalesSystem system)
    {
        PolicyFamily[] always = [PolicyFamily.Fp3, PolicyFamily.Pil, PolicyFamily.BaseStock];
        PolicyFamily[] families = system.OrderCost > 0 ? [.. always, PolicyFamily.MinMax] : always;
        return [.. families.Select(NamedPolicy.Of)];
    }

    private static LostSalesPlan For(SolveRequest request, LostSalesSystem system, PolicyFamily family)
    {
        Policy? given = GivenPolicy(request, family);
        Projection? state = request.State is null ? null : Checked("--state", () => system.Project(request.State));
        if (given is ConstantOrderPolicy constant && StockGrowsWithoutEnd(system, constant))
        {
            throw new InputException(
                "--target",
                "a constant order must be below mean demand, or stock grows without end."
            );
        }

        // A state space that would not fit is refused before any work starts.
        if (family == PolicyFamily.Optimal)
            Checked("--policy", () => OptimalFamily.Space(system));
        return new LostSalesPlan(request, system, family, given, state);
    }

    public static Policy? GivenPolicy(SolveRequest request, PolicyFamily family)
    {
        if (request.Target is not { } target)
            return null;

        if (family == PolicyFamily.CappedBaseStock)
        {
            return request.Cap >= 0
                ? new CappedBaseStockPolicy(target, request.Cap.Value)
                : throw new InputException("--cap", "give the largest order too, from 0.");
        }

        if (family == PolicyFamily.MinMax)
        {
            return request.ReorderPoint <= target
                ? new MinMaxPolicy(request.ReorderPoint.Value, target)
                : throw new InputException("--reorder-point", "give it too, at or below the --target.");
        }

        return Checked("--target", () => family.WithParameter(target));
    }

    private static bool StockGrowsWithoutEnd(LostSalesSystem system, ConstantOrderPolicy policy) =>
        system.Rules == default
        && system.Demand.Variance > 0
        && policy.Order(system.ProjectEmpty()) >= system.ReviewPeriod * system.Demand.Mean;

    private Solution Solve(CancellationToken cancellation)
    {
        Policy policy = given ?? Checked("--policy", () => Solver.Tune(system, family, cancellation));
        Performance run = Evaluate(policy, cancellation);
        bool missesTarget = MissesTarget(run);
        if (missesTarget && given is null && system.Rules.MaxStock > 0)
        {
            string finding = Invariant($"with this shelf {family} reaches {system.Goal.ServiceIn(run):0.0%} at most");
            throw new InputException("--max-stock", finding + ", which is short of the target.");
        }

        double? order = state is null ? null : system.Order(policy, state);
        return Solution.Of(family.Name, PolicyParameters.Of(policy), run, order) with
        {
            MissesTarget = missesTarget ? true : null,
            BackorderBound = Solver.BackorderBound(system),
            Curve = request.Curve ? Curve(cancellation) : null,
        };
    }

    private Performance Evaluate(Policy policy, CancellationToken cancellation) =>
        request.Exact && policy is not OptimalPolicy
            ? Checked("--exact", () => Solver.EvaluateExactly(system, policy, cancellation))
            : Solver.Evaluate(system, policy, cancellation);

    private bool MissesTarget(Performance run)
    {
        if (system.Goal.Kind == GoalKind.LostSaleCost)
            return false;

        double tolerance = run.IsExact ? ExactTolerance : SimulatedTolerance;
        return system.Goal.ServiceIn(run) < system.Goal.Value - tolerance;
    }

    /// <summary>Null for a family that has no one parameter to trace the curve with.</summary>
    private CurvePoint[]? Curve(CancellationToken cancellation) =>
        family is TunedFamily tuned && family != PolicyFamily.CappedBaseStock
            ? CurvePoint.Of(tuned.Sweep(system, cancellation))
            : null;
}
