using SkuGrid.Inventory;
using static SkuGrid.Planning.SolveChecks;

namespace SkuGrid.Planning;

/// <summary>Matches a request to its model: lost sales, backorders or continuous review.</summary>
internal sealed class SolvePlan(SolveRequest request)
{
    private const int Customers = 2_000_000;

    private readonly double holdingCost = Bounded(request.HoldingCost, "--holding-cost");

    private (string, object?)[] LostSalesOptions => [("--cap", request.Cap), ("--reorder-point", request.ReorderPoint), ("--exact", request.Exact)];

    public Func<CancellationToken, Solution>[] Work()
    {
        if (request.LeadTime is not (>= 0 and <= Projection.MaxLeadTime))
            throw new InputException("--lead-time", $"it must be from 0 to {Projection.MaxLeadTime}.");
        if (request.State?.Any(quantity => !(Math.Abs(quantity) <= 1e12)) == true || request.Target is not (null or >= 0 and <= 1e12))
            throw new InputException(request.Target is null ? "--state" : "--target", "it must lie from 0 to 1,000,000,000,000.");
        Goal goal = MakeGoal();
        string[] names = [.. (request.Policies ?? []).Select(name => Policies.Named(name ?? "") ?? throw new InputException("--policy", Policies.Unknown(name ?? "")))];
        if (request.Demand == SolveDemand.CompoundPoisson)
            return [.. names.DefaultIfEmpty(PolicyFamily.BaseStock.Name).Select(name => ContinuousReview(name, goal))];

        Demand demand = SolveDemand.Of(request);
        Absent($"only {SolveDemand.CompoundPoisson} demand takes it.", ("--rate", request.Rate), ("--size", request.Size), ("--size-mean", request.SizeMean), ("--size-sd", request.SizeSd), ("--rejection", request.Rejection), ("--lead-time-sd", request.LeadTimeSd));
        Absent("it must be a whole number of periods. For a lead time of 1.5 reviews, count in half periods: --lead-time 3 --review-period 2.", ("--lead-time", request.LeadTime % 1 > 0));
        Absent("name the --policy whose parameter this is.", ("--target", request.Target is not null && names.Length == 0));
        return goal.Kind == GoalKind.BackorderCost ? Backorders(names, demand, goal) : LostSales(names, demand, goal);
    }

    private Goal MakeGoal() => (request.LostSaleCost, request.FillRate, request.NonStockout, request.BackorderCost) switch
    {
        ({ } cost, null, null, null) => new(GoalKind.LostSaleCost, Weighable(cost, "--lost-sale-cost")),
        (null, { } target, null, null) => Checked("--fill-rate", () => Goal.FillRate(target)),
        (null, null, { } target, null) => Checked("--non-stockout", () => Goal.NonStockout(target)),
        (null, null, null, { } cost) => new(GoalKind.BackorderCost, Weighable(cost, "--backorder-cost")),
        _ => throw new InputException("--lost-sale-cost", "give exactly one of --lost-sale-cost, --fill-rate, --non-stockout and --backorder-cost."),
    };

    private double Weighable(double cost, string option) =>
        cost / holdingCost is >= 1e-3 and <= 1e7 ? cost : throw new InputException(option, "it must be from 0.001 to 10,000,000 times the holding cost.");

    /// <summary>The request as a SKU's settings, so that the same combinations are refused in both.</summary>
    private Item AsItem(string policy, Demand demand, Goal goal)
    {
        double? Optional(double? value, string option) => value is null or 0 ? null : Bounded(value, option);
        var item = new Item
        {
            Id = default,
            GoalKind = goal.Kind,
            Policy = policy,
            Divisible = !demand.IsWhole,
            OrderCost = Optional(request.OrderCost, "--order-cost"),
            PackSize = Optional(request.PackSize, "--pack-size"),
            MinOrder = Optional(request.MinOrder, "--min-order"),
            MaxStock = Optional(request.MaxStock, "--max-stock"),
        };
        return policy == Policies.ContinuousReview ? throw new InputException("--policy", $"{policy} needs --demand {SolveDemand.CompoundPoisson}.")
            : Policies.Objection(item) is var (column, cause) ? throw new InputException("--" + column.Replace('_', '-'), cause) : item;
    }

    private Func<CancellationToken, Solution>[] LostSales(string[] names, Demand demand, Goal goal)
    {
        Item item = AsItem("", demand, goal);
        var system = Checked("--review-period", () => new LostSalesSystem(demand, (int)request.LeadTime, holdingCost, goal)
        {
            ReviewPeriod = request.ReviewPeriod ?? 1,
            OrderCost = item.OrderCost ?? 0,
            Rules = item.Rules(),
        });
        Absent("it needs demand in whole units.", ("--exact", request.Exact && !demand.IsWhole));
        Absent($"only the policy {PolicyFamily.CappedBaseStock} takes it, together with --target.", ("--cap", request.Cap is not null && (request.Target is null || !names.Contains(PolicyFamily.CappedBaseStock.Name))));
        Absent($"only the policy {PolicyFamily.MinMax} takes it, together with --target.", ("--reorder-point", request.ReorderPoint is not null && (request.Target is null || !names.Contains(PolicyFamily.MinMax.Name))));
        string[] usual = [PolicyFamily.Fp3.Name, PolicyFamily.Pil.Name, PolicyFamily.BaseStock.Name, .. system.OrderCost > 0 ? [PolicyFamily.MinMax.Name] : Array.Empty<string>()];
        return [.. (names.Length > 0 ? names : usual).Select(name => LostSales(system, PolicyFamily.Named(AsItem(name, demand, goal).Policy) ?? PolicyFamily.Fp3))];
    }

    private Func<CancellationToken, Solution> LostSales(LostSalesSystem system, PolicyFamily family)
    {
        Policy? given = request.Target is not { } target ? null
            : family == PolicyFamily.CappedBaseStock ? new CappedBaseStockPolicy(target, request.Cap is >= 0 and { } cap ? cap : throw new InputException("--cap", "give the largest order too, from 0."))
            : family == PolicyFamily.MinMax ? new MinMaxPolicy(request.ReorderPoint is { } point && point <= target ? point : throw new InputException("--reorder-point", "give it too, at or below the --target."), target)
            : Checked("--target", () => family.WithParameter(target));
        Projection? state = request.State is null ? null : Checked("--state", () => system.Project(request.State));
        if (given is ConstantOrderPolicy constant && system.Rules == default && system.Demand.Variance > 0 && constant.Order(system.ProjectEmpty()) >= system.ReviewPeriod * system.Demand.Mean)
            throw new InputException("--target", "a constant order must be below mean demand, or stock grows without end.");
        if (family == PolicyFamily.Optimal)
            Checked("--policy", () => OptimalFamily.Space(system));
        return cancellation =>
        {
            Policy policy = given ?? Checked("--policy", () => Solver.Tune(system, family, cancellation));
            Performance run = request.Exact && policy is not OptimalPolicy ? Checked("--exact", () => Solver.EvaluateExactly(system, policy, cancellation)) : Solver.Evaluate(system, policy, cancellation);
            double best = system.Goal.Kind == GoalKind.FillRate ? run.FillRate : run.NonStockout;
            bool misses = system.Goal.Kind != GoalKind.LostSaleCost && best < system.Goal.Value - (run.IsExact ? 1e-6 : 0.005);
            if (given is null && system.Rules.MaxStock > 0 && misses)
                throw new InputException("--max-stock", FormattableString.Invariant($"with this shelf {family} reaches {best:0.0%} at most, which is short of the target."));
            return Solution.Of(family.Name, PolicyParameters.Of(policy), run, state is null ? null : system.Order(policy, state)) with
            {
                MissesTarget = misses ? true : null,
                BackorderBound = Solver.BackorderBound(system),
                Curve = request.Curve && family is TunedFamily tuned && family != PolicyFamily.CappedBaseStock ? CurvePoint.Of(tuned.Sweep(system, cancellation)) : null,
            };
        };
    }

    private Func<CancellationToken, Solution>[] Backorders(string[] names, Demand demand, Goal goal)
    {
        Absent("it is for lost sales.", LostSalesOptions);
        Absent("it must be from 1 to 365.", ("--review-period", request.ReviewPeriod is < 1 or > Projection.MaxLeadTime));
        Absent($"with lead time {request.LeadTime} a state has {Math.Max(1, request.LeadTime)} entries.", ("--state", request.State is { } state && state.Length != Math.Max(1, request.LeadTime)));
        Item item = AsItem("", demand, goal);
        var system = new BackorderSystem(demand, (int)request.LeadTime, holdingCost, goal.Value, request.ReviewPeriod ?? 1, item.OrderCost ?? 0, item.Rules());
        Absent("with backorders, the optimal policy is known only without an order cost or ordering rules.", ("--policy", names.Contains(PolicyFamily.Optimal.Name) && (system.OrderCost > 0 || system.Rules != default)));
        return [.. (names.Length > 0 ? names : [BalancingPolicy.Default.Name, BalancingPolicy.Myopic.Name, BalancingPolicy.Minimizing.Name]).Select(Prepare)];

        Func<CancellationToken, Solution> Prepare(string name)
        {
            // Where demand never changes, the myopic level is optimal.
            BalancingPolicy policy = (name == PolicyFamily.Optimal.Name ? null : Policies.ForBackorders(AsItem(name, demand, goal).Policy)) ?? BalancingPolicy.Myopic;
            policy = request.Target is { } parameter ? Checked("--target", () => policy.With(parameter)) : policy;
            return cancellation => Solution.Of(
                name,
                new(Target: policy.Parameter, Level: policy == BalancingPolicy.Myopic ? system.BestLevel : null, Batch: system.Batch > 0 ? system.Batch : null),
                system.Evaluate(policy, cancellation),
                request.State is null ? null : system.Order(policy, request.State.Sum())) with
            {
                Curve = request.Curve && policy == BalancingPolicy.Myopic
                    ? CurvePoint.Of(Enumerable.Range(0, 9).Select(step => (system with { BackorderCost = holdingCost * Math.Pow(2, step) }).Evaluate(policy, cancellation)))
                    : null,
            };
        }
    }

    private Func<CancellationToken, Solution> ContinuousReview(string name, Goal goal)
    {
        Absent($"{SolveDemand.CompoundPoisson} demand is under continuous review, whose one policy is base-stock.", ("--policy", name != PolicyFamily.BaseStock.Name && name != Policies.ContinuousReview));
        Absent("continuous review is solved only for lost sales, with each sale reordered at once, as it is and at no fixed cost. Use backtest to see what an ordering rule does.",
        [
            ("--backorder-cost", request.BackorderCost), ("--order-cost", request.OrderCost > 0), ("--review-period", request.ReviewPeriod > 1),
            ("--pack-size", request.PackSize), ("--min-order", request.MinOrder), ("--max-stock", request.MaxStock), .. LostSalesOptions,
        ]);
        Absent($"{SolveDemand.CompoundPoisson} demand takes --rate, --size and --size-mean instead.", ("--mean", request.Mean), ("--sd", request.Sd), ("--shift", request.Shift));
        Absent("it must be a whole number of units.", ("--target", request.Target % 1 > 0), ("--state", request.State?.Any(quantity => quantity < 0 || quantity % 1 > 0)));
        Absent("it must lie from 0 to ten times the lead time.", ("--lead-time-sd", request.LeadTimeSd < 0 || request.LeadTimeSd > 10 * request.LeadTime));
        var system = new CompoundPoissonSystem(Bounded(request.Rate, "--rate"), SolveDemand.Size(request), request.LeadTime, holdingCost, goal, request.Rejection ?? Rejection.Partial);
        return cancellation =>
        {
            (double level, Performance run) = Checked<(double, Performance)>("--rate", () => request.Target is { } target ? (target, system.Evaluate(target)) : system.Best(cancellation));
            run = request.LeadTimeSd is { } sd ? EventSimulation.Run(system, level, sd, Customers, cancellation) : run;
            return Solution.Of(name, new(Level: level), run, request.State is null ? null : Math.Max(0, level - request.State.Sum())) with
            {
                Curve = request.Curve ? CurvePoint.Of(Enumerable.Range(0, 10).Select(step => Checked("--rate", () => system.Evaluate(Math.Round((level + 1) * (0.6 + 0.1 * step)))))) : null,
            };
        };
    }
}
