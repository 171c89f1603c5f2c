using SkuGrid.Inventory.Exact;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Evaluation;

/// <summary>Finds a lost-sales policy's long-run averages by the best method that is quick.</summary>
internal static class Evaluator
{
    // Evaluation has its own demand stream, so that a parameter fitted to one stream's luck cannot look better than it
    // is.
    private const int EvaluationSeed = 2;

    public static Performance Evaluate(LostSalesSystem system, Policy policy, CancellationToken cancellation) =>
        Known(system, policy) ?? ExactlyIfQuick(system, policy, cancellation) ?? Simulate(system, policy, cancellation);

    /// <summary>By the policy's Markov chain; null where demand is not whole, or the chain is large.</summary>
    public static Performance? ExactlyIfQuick(LostSalesSystem system, Policy policy, CancellationToken cancellation)
    {
        if (!system.Demand.IsWhole)
            return null;
        try
        {
            return MarkovChain.Evaluate(system, policy, MarkovChain.Quick, cancellation);
        }
        catch (TooLargeException)
        {
            return null;
        }
    }

    private static Performance? Known(LostSalesSystem system, Policy policy) =>
        policy switch
        {
            OptimalPolicy optimal when optimal.System == system => optimal.Performance,
            ConstantOrderPolicy constant => ConstantOrderQueue.Of(system)?.Evaluate(constant.Quantity),
            _ => null,
        };

    private static Performance Simulate(LostSalesSystem system, Policy policy, CancellationToken cancellation)
    {
        int reviews = Simulation.PeriodsWithin(3e10, system, least: 20_000, most: 400_000);
        return new Simulation(system, reviews, EvaluationSeed).Run(policy, Scoring.Unbiased, cancellation);
    }
}
