namespace SkuGrid.Inventory.Exact;

/// <summary>Finds the optimal policy's table within a state space.</summary>
internal sealed class OptimalSearch(LostSalesSystem system, StateSpace space, CancellationToken cancellation)
{
    private const int MostTriplings = 40;
    private const int MostRefinements = 60;

    // A table must be cheaper by this share to count as another one.
    private const double LeastGain = 2e-5;

    private readonly ValueIteration iteration = new(system, space);
    private readonly MarkovChain chain = new(system, double.PositiveInfinity);

    private double Target => system.Goal.Value;

    public OptimalPolicy ForLostSaleCost() => Solve(system.LostSaleCost).Policy;

    /// <summary>
    /// Bijvank and Vis, 2.1. Their bisection on the multiplier need not end, since the fill rate jumps. This takes the
    /// multiplier at which the policies on either side of the target cost the same, until no third is cheaper there.
    /// </summary>
    public OptimalPolicy ForFillRate()
    {
        (Performance lean, Table rich) = Narrow(BracketTarget());
        return rich.Policy with { Performance = MixToTarget(lean, rich.Run) };
    }

    private Table Solve(double penalty)
    {
        ushort[] orders = iteration.Solve(penalty, cancellation).Orders;
        var policy = new OptimalPolicy(system, space, orders) { Penalty = penalty };
        Performance run = chain.Evaluate(policy, cancellation);
        return new(policy with { Performance = run }, run);
    }

    /// <summary>Starts from never ordering, and triples the multiplier until a table meets the target.</summary>
    private Bracket BracketTarget()
    {
        double noDemand = 1 - system.Demand.Beyond(0).Probability;
        var lean = new Performance(0, 0, FillRate: 0, NonStockout: noDemand, AverageStock: 0, OrderCv: 0);
        Table rich = Solve(system.HoldingCost * (system.CostRatio + 1) * system.CycleLength / 2);
        for (int i = 0; rich.Run.FillRate < Target; i++)
        {
            if (i == MostTriplings)
                throw new TooLargeException("the fill rate is beyond what its table can reach.");
            lean = rich.Run;
            rich = Solve(3 * rich.Policy.Penalty);
        }

        return new(lean, rich);
    }

    private Bracket Narrow(Bracket bracket)
    {
        for (int i = 0; i < MostRefinements; i++)
        {
            (Performance lean, Table rich) = bracket;
            double penalty = (rich.Run.Cost - lean.Cost) / (system.Demand.Mean * (rich.Run.FillRate - lean.FillRate));
            if (penalty <= 0 || double.IsNaN(penalty))
                break;

            Table next = Solve(penalty);
            if (CostWith(penalty, next.Run) >= CostWith(penalty, lean) * (1 - LeastGain))
                break;
            bracket = next.Run.FillRate >= Target ? new(lean, next) : new(next.Run, rich);
        }

        return bracket;
    }

    private double CostWith(double penalty, Performance run) =>
        run.Cost + penalty * system.Demand.Mean * (1 - run.FillRate);

    private Performance MixToTarget(Performance lean, Performance rich)
    {
        double richShare = (Target - lean.FillRate) / (rich.FillRate - lean.FillRate);
        double Mix(Func<Performance, double> figure) => richShare * figure(rich) + (1 - richShare) * figure(lean);

        // All that is ordered is sold, so the fill rate is the mean order as a share of demand.
        double meanSquaredOrder = Mix(run => run.FillRate * run.FillRate * (1 + run.OrderCv * run.OrderCv));
        return new(
            Cost: Mix(run => run.Cost),
            CostHalfWidth: 0,
            FillRate: Target,
            NonStockout: Mix(run => run.NonStockout),
            AverageStock: Mix(run => run.AverageStock),
            OrderCv: Math.Sqrt(Math.Max(0, meanSquaredOrder / (Target * Target) - 1))
        )
        {
            IsExact = true,
        };
    }

    private sealed record Table(OptimalPolicy Policy, Performance Run);

    /// <summary>How a table that misses the target performs, and a table that meets it.</summary>
    private sealed record Bracket(Performance Lean, Table Rich);
}
