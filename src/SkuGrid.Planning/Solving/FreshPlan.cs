using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Fresh;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Tunings;
using static SkuGrid.Planning.Refusals.OptionChecks;

namespace SkuGrid.Planning.Solving;

/// <summary>One policy's part of a request about goods with a shelf life.</summary>
internal sealed class FreshPlan(SolveRequest request, FreshSystem system, NamedPolicy policy)
{
    // How far service may fall short of its target before that counts as a miss.
    private const double ServiceTolerance = 0.005;

    // A longer life counts as none, as a year does in ticks.
    private const int LongestLife = 359;

    private static readonly NamedPolicy BaseStock = NamedPolicy.Of(PolicyFamily.BaseStock);
    private static readonly NamedPolicy Optimal = NamedPolicy.Of(PolicyFamily.Optimal);
    private static readonly NamedPolicy[] Usual = [NamedPolicy.Fresh, NamedPolicy.LowEw, BaseStock];
    private static readonly NamedPolicy[] Known = [.. Usual, NamedPolicy.Fp3, Optimal];

    public static Func<CancellationToken, Solution>[] Prepare(
        SolveRequest request,
        int life,
        NamedPolicy[] policies,
        Goal goal
    )
    {
        Check(request, life, policies);
        Demand demand = SolveDemand.Of(request);
        Item item = SolveItem.Of(request, demand, goal);
        FreshSystem system = SystemOf(request, item, demand, life);
        bool asksForAges = policies.Contains(NamedPolicy.LowEw) || request.State is not null;
        if (life > LongestLife || (!asksForAges && !Spoilage.Matters(system.ProblemIn([]))))
            return AsLasting(request, item, policies);

        if (policies.Except(Known).Any())
        {
            throw new InputException(
                "--policy",
                $"with a shelf life this short, choose from {string.Join(", ", Known.AsEnumerable())}."
            );
        }
        Absent(
            "it does not go with a shelf life this short.",
            ("--cap", request.Cap),
            ("--reorder-point", request.ReorderPoint)
        );

        FreshPlan[] plans =
        [
            .. (policies.Length > 0 ? policies : Usual).Select(each => new FreshPlan(request, system, each)),
        ];
        Array.ForEach(plans, plan => plan.Check());
        return [.. plans.Select(plan => (Func<CancellationToken, Solution>)plan.Solve)];
    }

    private static void Check(SolveRequest request, int life, NamedPolicy[] policies)
    {
        if (life < 1)
            throw new InputException("--shelf-life", "it must be at least one period.");
        if (request.WasteCost is not (null or 0))
            Bounded(request.WasteCost, "--waste-cost");
        if (request.FifoShare is not (null or (>= 0 and <= 1)))
            throw new InputException("--fifo-share", "it must lie from 0 to 1.");
        if (request.ArrivalProbabilities is not null || request.Demand == SolveDemand.CompoundPoisson)
            throw new InputException("--shelf-life", "it needs periodic review and a certain --lead-time.");
        SolvePlan.CheckForPeriodicReview(request, policies);
    }

    private static FreshSystem SystemOf(SolveRequest request, Item item, Demand demand, int life)
    {
        double lostSale = item.Goal(GoalKind.LostSaleCost) ?? 0;
        var costs = new FreshCosts(item.HoldingCost, lostSale, item.WasteCostOrDefault(), item.OrderCost ?? 0);
        return new(StreamsOf(demand, item.FifoShareOrDefault()), (int)request.LeadTime, life, costs)
        {
            Target = lostSale > 0 ? null : new(item.GoalKind, item.GoalValue),
            ReviewPeriod = request.ReviewPeriod ?? 1,
            Rules = item.Rules(),
        };
    }

    // Where customers are of both kinds, each kind is fitted to its share of the mean and of the variance.
    private static Streams StreamsOf(Demand demand, double fifoShare)
    {
        Demand Part(double share) =>
            share switch
            {
                0 => Demand.None,
                1 => demand,
                _ when demand.IsWhole => AdanFit.Of(share * demand.Mean, share * demand.Variance),
                _ => Demand.Fit(share * demand.Mean, share * demand.Variance, whole: false),
            };
        return new(Part(fifoShare), Part(1 - fifoShare));
    }

    /// <summary>Next to nothing would expire, so the answers are those for goods that keep.</summary>
    private static Func<CancellationToken, Solution>[] AsLasting(
        SolveRequest request,
        Item item,
        NamedPolicy[] policies
    )
    {
        SolveRequest lasting = request with
        {
            ShelfLife = null,
            WasteCost = null,
            FifoShare = null,
            HoldingCost = item.WeightOfStock(),
            Policies = [.. policies.Select(each => (each == NamedPolicy.Fresh ? NamedPolicy.Fp3 : each).Name)],
        };
        static Func<CancellationToken, Solution> WithoutWaste(Func<CancellationToken, Solution> solve) =>
            cancellation => solve(cancellation) with { Waste = 0 };
        return [.. lasting.Prepare().Select(WithoutWaste)];
    }

    private void Check()
    {
        if (request.Exact && !system.CanBeExact)
            throw new InputException("--exact", "it needs demand in whole units, and a review in every period.");
        if (request.State is { } state && (state.Length != system.StateLength || state.Any(units => units < 0)))
        {
            throw new InputException(
                "--state",
                $"give {system.StateLength} quantities from 0: the stock and the later arrivals, by how soon they expire."
            );
        }
        if (request.Target is not null && policy != BaseStock && policy != NamedPolicy.Fp3)
            throw new InputException("--target", $"one number does not fix {policy}.");
        if (request.Target is { } target && policy == NamedPolicy.Fp3)
            Checked("--target", () => Goal.NonStockout(target));
        if (policy != Optimal)
            return;

        if (!system.CanBeExact || system.Target is not null || system.Rules.MaxStock > 0)
        {
            throw new InputException(
                "--policy",
                $"with a shelf life, {policy} needs whole units, a lost-sale cost, a review in every period and no shelf limit."
            );
        }
        Checked("--policy", () => FreshOptimum.CheckedCap(system));
    }

    private Solution Solve(CancellationToken cancellation)
    {
        var solver = new FreshSolver(system, cancellation);
        (FreshRule rule, PolicyParameters parameters) = Tune(solver, cancellation);
        bool looksAhead = policy == NamedPolicy.Fresh || policy == NamedPolicy.Fp3;
        (Performance run, double waste) =
            request.Exact || policy == Optimal
                ? Checked("--exact", () => solver.EvaluateExactly(rule))
                : solver.Evaluate(rule, looksAhead);

        bool missesTarget = system.Target is { } target && target.ServiceIn(run) < target.Value - ServiceTolerance;
        double? order = request.State is { } state ? rule(state) : null;
        return Solution.Of(policy.Name, parameters, run, order) with
        {
            Waste = waste,
            MissesTarget = missesTarget ? true : null,
        };
    }

    private (FreshRule Rule, PolicyParameters Parameters) Tune(FreshSolver solver, CancellationToken cancellation)
    {
        if (policy == NamedPolicy.Fresh)
            return (FreshRules.LookAhead(system), new());
        if (policy == Optimal)
        {
            var optimum = FreshOptimum.Of(system, cancellation);
            return (state => optimum.OrderIn(state), new());
        }

        if (policy == NamedPolicy.Fp3)
        {
            double target = request.Target ?? solver.BestNonStockout();
            return (solver.Fp3(target), new(Target: target));
        }

        if (policy == BaseStock)
        {
            double best = request.Target ?? solver.BestBaseStock();
            return (FreshRules.BaseStock(system, best), new(Level: best));
        }

        (double whenEmpty, double level, double breakpoint) = solver.BestLowEw();
        PolicyParameters parameters = new(Level: level) { LevelWhenEmpty = whenEmpty, Breakpoint = breakpoint };
        return (FreshRules.LowEw(system, whenEmpty, level, breakpoint), parameters);
    }
}
