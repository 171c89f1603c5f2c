using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Exact;

namespace SkuGrid.Inventory;

/// <summary>
/// Tunes and evaluates policies for one stationary item. The same arguments always give the same result.
/// </summary>
public static class Solver
{
    /// <summary>The family's cheapest member or, under a service target, the cheapest that meets it.</summary>
    /// <exception cref="ArgumentException">The family is not defined for such a goal, demand or rules.</exception>
    /// <exception cref="TooLargeException">The optimal policy's state space does not fit.</exception>
    public static Policy Tune(LostSalesSystem system, PolicyFamily family, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(family);
        if (family.Needs is { } kind && kind != system.Goal.Kind)
            throw new ArgumentException($"{family} needs a goal of the kind {kind}.", nameof(family));
        if (family == PolicyFamily.ConstantOrder && system.Rules.Smallest > 0)
            throw new ArgumentException($"{family} takes no pack size or minimum order.", nameof(family));
        return family.Best(system, cancellation);
    }

    /// <summary>
    /// The policy's long-run averages: exact where that is quick, otherwise from a simulation of up to 400,000 reviews.
    /// </summary>
    public static Performance Evaluate(LostSalesSystem system, Policy policy, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(policy);
        return Evaluator.Evaluate(system, policy, cancellation);
    }

    /// <summary>The policy's long-run averages, from the stationary distribution of its Markov chain.</summary>
    /// <exception cref="ArgumentException">Demand is not in whole units.</exception>
    /// <exception cref="TooLargeException">The chain does not fit.</exception>
    public static Performance EvaluateExactly(
        LostSalesSystem system,
        Policy policy,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(policy);
        return MarkovChain.Evaluate(system, policy, MarkovChain.Patient, cancellation);
    }

    /// <summary>
    /// The least cost of the same system with backorders at the cost of a lost sale. With a review in every period, no
    /// order cost and no rules, neither the optimal policy nor the best PIL policy costs more (van Jaarsveld and Arts,
    /// 5.1); otherwise null.
    /// </summary>
    public static double? BackorderBound(LostSalesSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        return system.HasLostSaleCost && system.OrdersFreely ? BackorderSystem.Like(system).LeastCost : null;
    }
}
