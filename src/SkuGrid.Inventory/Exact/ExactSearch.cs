using SkuGrid.Inventory.FillRates;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Exact;

/// <summary>
/// The best (R,S) and (R,s,S) for whole-number demand, each candidate evaluated exactly. Null where the chains are too
/// large.
/// </summary>
internal static class ExactSearch
{
    /// <summary>The least level that meets a fill rate. It lies between the bounds of Bijvank and Vis, 3.</summary>
    public static Policy? BaseStock(LostSalesSystem system, CancellationToken cancellation) =>
        UnlessTooLarge(() => LeastBaseStock(system, cancellation));

    public static Policy? MinMax(LostSalesSystem system, CancellationToken cancellation) =>
        UnlessTooLarge(() => MinMaxSearch.Best(system, cancellation));

    private static BaseStockPolicy LeastBaseStock(LostSalesSystem system, CancellationToken cancellation)
    {
        var chain = new MarkovChain(system, MarkovChain.Quick);
        var levels = new FillRateLevels(system);
        double highest = levels.BackorderBound();
        chain.Check(StateSpace.Count(ReviewCycle.Of(system).Slots, highest), highest);
        return new(Search.Least(MeetsTarget, levels.MeanValue(roundUp: true), step: 1, whole: true));

        bool MeetsTarget(double level) => system.IsMetBy(chain.Evaluate(new BaseStockPolicy(level), cancellation));
    }

    private static Policy? UnlessTooLarge(Func<Policy> search)
    {
        try
        {
            return search();
        }
        catch (TooLargeException)
        {
            return null;
        }
    }
}
