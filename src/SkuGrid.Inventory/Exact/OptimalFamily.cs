namespace SkuGrid.Inventory;

internal sealed class OptimalFamily() : PolicyFamily("optimal")
{
    /// <summary>The most states, and the most pairs of state and order, that a solve holds.</summary>
    public const double MaxStates = 10_000_000, MaxChoices = 3e8;

    internal override bool WeighsOrderCost => true;

    internal override Aim Aim => Aim.None;

    /// <summary>
    /// Bounds that no optimal policy exceeds: the newsvendor's level for demand through the next delivery, and for the
    /// demand that one order covers (Morton). With batches, one and a half of them more.
    /// </summary>
    public static (double States, double MaxPosition, double MaxOrder) Size(LostSalesSystem system)
    {
        bool penalty = system.Goal.Kind == GoalKind.LostSaleCost;
        double shortage = penalty ? system.HoldingCost / (system.LostSaleCost + system.HoldingCost) : (1 - system.Goal.Value) / 10;
        double batch = Math.Ceiling(1.5 * system.Eoq + system.Rules.Smallest);
        double position = batch + Math.Max(system.Demand.Sum(system.LeadTime + system.ReviewPeriod).Fractile(shortage), penalty ? 0 : new FillRateLevels(system).BackorderBound() + 1);

        // A table that stays small is made complete, so that it also answers for states that the policy itself never reaches.
        int slots = new ReviewCycle(system).Slots;
        double order = batch > 0 || StateSpace.Count(slots, position) <= 20_000 ? position : Math.Clamp(system.Demand.Sum(system.ReviewPeriod).Fractile(shortage), 1, position);
        return (StateSpace.Count(slots, position, order), position, order);
    }

    public static StateSpace Space(LostSalesSystem system)
    {
        (double states, double position, double order) = Size(system);

        // A fill rate takes a solve for each multiplier that is tried, and batches make each of those slow to settle.
        double choices = MaxChoices / (system.Goal.Kind == GoalKind.FillRate && system.OrderCost > 0 ? 10 : 1);
        double limit = Math.Floor(Math.Min(MaxStates, choices * (system.LeadTime % system.ReviewPeriod == 0 ? 1 : 0.2) / (order / 3 + 1) / (system.LeadTime <= system.ReviewPeriod ? position + 1 : 1)));
        return states > limit ? throw TooLargeException.Of(states, limit, "states") : new(new ReviewCycle(system).Slots, (int)position, (int)order);
    }

    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        if (system.Goal.Kind == GoalKind.NonStockout || system.Rules.MaxStock > 0)
            throw new ArgumentException("The optimal policy is defined for a lost-sale cost or a fill rate, and for a shelf without a limit.", nameof(system));
        StateSpace space = Space(system);
        (var iteration, var chain) = (new ValueIteration(system, space), new MarkovChain(system, double.PositiveInfinity));
        OptimalPolicy Solve(double penalty)
        {
            var policy = new OptimalPolicy(system, space, iteration.Solve(penalty, cancellation).Orders) { Penalty = penalty };
            return policy with { Performance = chain.Evaluate(policy, cancellation) };
        }

        return system.Goal.Kind == GoalKind.LostSaleCost ? Solve(system.LostSaleCost) : Lagrangian(system, Solve);
    }

    /// <summary>
    /// Bijvank and Vis, 2.1. Their bisection on the multiplier need not end, since the fill rate jumps. This takes the
    /// multiplier at which the policies on either side of the target cost the same, until no third one is cheaper there.
    /// </summary>
    private static OptimalPolicy Lagrangian(LostSalesSystem system, Func<double, OptimalPolicy> solve)
    {
        double target = system.Goal.Value, mean = system.Demand.Mean;
        Performance lean = new(0, 0, 0, 1 - system.Demand.Beyond(0).Probability, 0, 0);
        static Performance Of(OptimalPolicy policy) => policy.Performance ?? throw new InvalidOperationException("The table has not been evaluated.");

        OptimalPolicy full = solve(system.HoldingCost * (system.CostRatio + 1) * system.CycleLength / 2);
        for (int i = 0; Of(full).FillRate < target; i++)
            (lean, full) = i < 40 ? (Of(full), solve(3 * full.Penalty)) : throw new TooLargeException("the fill rate is beyond what its table can reach.");

        for (int i = 0; i < 60; i++)
        {
            double penalty = (Of(full).Cost - lean.Cost) / (mean * (Of(full).FillRate - lean.FillRate));
            double Relaxed(Performance run) => run.Cost + penalty * mean * (1 - run.FillRate);
            OptimalPolicy next = penalty > 0 ? solve(penalty) : full;
            if (next == full || Relaxed(Of(next)) >= Relaxed(lean) * (1 - 2e-5))
                break;
            (lean, full) = Of(next).FillRate >= target ? (lean, next) : (Of(next), full);
        }

        Performance rich = Of(full);
        double share = (target - lean.FillRate) / (rich.FillRate - lean.FillRate);
        double Mix(Func<Performance, double> figure) => share * figure(rich) + (1 - share) * figure(lean);
        double squares = Mix(run => run.FillRate * run.FillRate * (1 + run.OrderCv * run.OrderCv));
        return full with
        {
            Performance = new(Mix(run => run.Cost), 0, target, Mix(run => run.NonStockout), Mix(run => run.AverageStock), Math.Sqrt(Math.Max(0, squares / (target * target) - 1))) { IsExact = true },
        };
    }
}
