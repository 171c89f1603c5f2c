namespace SkuGrid.Inventory;

/// <summary>Tunes and evaluates policies for one stationary item. The same arguments always give the same result.</summary>
public static class Solver
{
    // Evaluation has its own demand stream, so that a parameter fitted to one stream's luck cannot look better than it is.
    private const int EvaluationSeed = 2;

    /// <summary>The family's cheapest member or, under a service target, the cheapest that meets it.</summary>
    /// <exception cref="ArgumentException">The family is not defined for this kind of goal or demand.</exception>
    /// <exception cref="TooLargeException">The optimal policy's state space does not fit.</exception>
    public static Policy Tune(LostSalesSystem system, PolicyFamily family, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(family);
        return family.Needs is { } kind && kind != system.Goal.Kind
            ? throw new ArgumentException($"{family} needs a goal of the kind {kind}.", nameof(family))
            : family.Best(system, cancellation);
    }

    /// <summary>The policy's long-run averages: exact where that is quick, otherwise from a simulation of up to 400,000 reviews.</summary>
    public static Performance Evaluate(LostSalesSystem system, Policy policy, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(policy);
        if (policy is OptimalPolicy { Performance: { } known } optimal && optimal.System == system)
            return known;
        if (policy is ConstantOrderPolicy constant && ConstantOrderFamily.ClosedForm(system, constant.Quantity) is { } closed)
            return closed.Performance;
        return EvaluateIfQuick(system, policy, cancellation)
            ?? new Simulation(system, Simulation.PeriodsWithin(3e10, system, 20_000, 400_000), EvaluationSeed).Run(policy, Scoring.Unbiased, cancellation);
    }

    /// <summary>The policy's long-run averages, from the stationary distribution of its Markov chain.</summary>
    /// <exception cref="ArgumentException">Demand is not in whole units.</exception>
    /// <exception cref="TooLargeException">The chain does not fit.</exception>
    public static Performance EvaluateExactly(LostSalesSystem system, Policy policy, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(policy);
        return MarkovChain.Evaluate(system, policy, MarkovChain.Patient, cancellation);
    }

    /// <summary>
    /// The least cost of the same system with backorders at the cost of a lost sale. With a review in every period and no
    /// order cost, neither the optimal policy nor the best PIL policy costs more (van Jaarsveld and Arts, 5.1); otherwise null.
    /// </summary>
    public static double? BackorderBound(LostSalesSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        return system is { Goal.Kind: GoalKind.LostSaleCost, ReviewPeriod: 1, OrderCost: 0 } && system.Rules == default ? BackorderSystem.Like(system).LeastCost : null;
    }

    internal static Performance? EvaluateIfQuick(LostSalesSystem system, Policy policy, CancellationToken cancellation)
    {
        try
        {
            return system.Demand.IsWhole ? MarkovChain.Evaluate(system, policy, MarkovChain.Quick, cancellation) : null;
        }
        catch (TooLargeException)
        {
            return null;
        }
    }
}
