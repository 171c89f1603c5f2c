using MathNet.Numerics;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>
/// The target is the non-stockout probability of the best base-stock or constant order, whichever is cheaper (de Kok
/// and Meijer, 6.1).
/// </summary>
internal sealed class HeuristicFp3Family() : Fp3Family("fp3-heuristic")
{
    internal override GoalKind? Needs => GoalKind.LostSaleCost;

    internal override bool WeighsOrderCost => false;

    public override bool TunesByReviews => false;

    public override Factors Tune(IReadOnlyList<Simulation> simulations, int rounds, CancellationToken cancellation)
    {
        Performance[][] rivals = [RunsOfBest((TunedFamily)BaseStock), RunsOfBest((TunedFamily)ConstantOrder)];
        Performance[] cheaper = rivals.OrderBy(runs => runs.Sum(run => run.Cost)).First();
        double target = Math.Clamp(cheaper.Average(run => run.NonStockout), 1e-8, 1 - 1e-8);
        return new(SpecialFunctions.Logit(target));

        Performance[] RunsOfBest(TunedFamily family)
        {
            Factors best = family.Tune(simulations, rounds, cancellation);
            return
            [
                .. simulations.Select(each =>
                    each.Run(family.Member(best, each.Scale), Scoring.Unbiased, cancellation)
                ),
            ];
        }
    }
}
