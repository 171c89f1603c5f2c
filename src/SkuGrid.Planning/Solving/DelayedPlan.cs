using SkuGrid.Inventory;
using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Families;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Tunings;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>A request whose lead times are random, and whose unmet demand is lost.</summary>
internal static class DelayedPlan
{
    private const string Option = "--arrival-probabilities";
    private const int MostAges = 61;
    private const double SumTolerance = 1e-6;

    // How far service may fall short of its target before that counts as a miss.
    private const double ServiceTolerance = 0.005;

    private static readonly PolicyFamily[] Families =
    [
        PolicyFamily.Fp3,
        PolicyFamily.Pil,
        PolicyFamily.BaseStock,
        PolicyFamily.CappedBaseStock,
        PolicyFamily.MinMax,
    ];

    /// <summary>The chances without the zeros at their end; throws unless the request can have them.</summary>
    public static double[] CheckedChances(SolveRequest request, double[] ages, Goal goal)
    {
        if (ages.Length > MostAges || !ages.All(chance => chance >= 0) || Math.Abs(ages.Sum() - 1) > SumTolerance)
            throw new InputException(Option, $"give up to {MostAges} chances that sum to 1.");
        if (request.LeadTime != 0)
            throw new InputException(Option, "give either this or --lead-time.");
        if (goal.Kind == GoalKind.BackorderCost || request.Demand == SolveDemand.CompoundPoisson)
            throw new InputException(Option, "it is for lost sales under periodic review.");
        return ages[..(Array.FindLastIndex(ages, chance => chance > 0) + 1)];
    }

    public static Func<CancellationToken, Solution>[] Prepare(
        SolveRequest request,
        NamedPolicy[] policies,
        double[] chances,
        Goal goal
    )
    {
        Absent("it needs a certain --lead-time.", ("--state", request.State), ("--exact", request.Exact));
        SolvePlan.CheckForPeriodicReview(request, policies);
        (LostSalesSystem item, PolicyFamily[] families) = LostSalesPlan.CheckedSystem(
            request,
            policies,
            SolveDemand.Of(request),
            goal
        );
        if (families.Except(Families).Any())
        {
            throw new InputException(
                "--policy",
                $"with {Option}, choose from {string.Join(", ", Families.AsEnumerable())}."
            );
        }

        var system = new DelayedSystem(item, chances);
        Func<CancellationToken, Solution> WorkFor(PolicyFamily family)
        {
            Policy? given = LostSalesPlan.GivenPolicy(request, family);
            return cancellation => Solve(system, (TunedFamily)family, given, cancellation);
        }

        return [.. families.Select(WorkFor)];
    }

    private static Solution Solve(
        DelayedSystem system,
        TunedFamily family,
        Policy? given,
        CancellationToken cancellation
    )
    {
        var tuner = new DelayedTuner(system, cancellation);
        Policy policy = given ?? tuner.Tune(family);
        Performance run = tuner.Evaluate(policy);
        Goal goal = system.Item.Goal;
        bool missesTarget = goal.IsServiceTarget && goal.ServiceIn(run) < goal.Value - ServiceTolerance;
        return Solution.Of(family.Name, PolicyParameters.Of(policy), run, order: null) with
        {
            MissesTarget = missesTarget ? true : null,
        };
    }
}
