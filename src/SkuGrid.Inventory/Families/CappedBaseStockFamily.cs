using SkuGrid.Inventory.Evaluation;
using SkuGrid.Inventory.Projections;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Families;

/// <summary>
/// The safety factor is that of base-stock. The second factor counts the cap's standard deviations above mean demand.
/// </summary>
internal sealed class CappedBaseStockFamily() : TunedFamily("capped-base-stock")
{
    // A level so many standard deviations up is never reached, so that every order is the cap.
    private const double OutOfReach = 10_000;

    public override bool ScoresByProjection => false;

    // Cost is not convex, so caps are tried across the whole range, up to one that never binds.
    public override double[] Seconds(LostSalesSystem system) => [-0.6, -0.3, 0, 0.2, 0.45, 0.8, 1.3, 2.2, 50];

    public override Policy Member(Factors factors, Scale scale)
    {
        double cap = scale.Units(scale.Outlook.ArrivalMean + factors.Second * scale.Outlook.ArrivalSd);
        double leastCap = scale.Whole ? 1 : 0;
        return new CappedBaseStockPolicy(scale.Level(factors.Safety), Math.Max(leastCap, cap));
    }

    // Base-stock and constant order are members too. They are judged as the result will be, so it cannot end worse.
    internal override Policy Best(LostSalesSystem system, CancellationToken cancellation)
    {
        Policy baseStock = BestBaseStock(system, cancellation);
        Policy constantOrder = BestConstantOrder(system, cancellation);
        Policy tuned = base.Best(system, cancellation);

        List<Candidate> candidates = [Judge(tuned), Judge(baseStock)];
        Candidate constant = Judge(constantOrder);
        if (system.IsMetBy(constant.Run))
            candidates.Add(constant);
        return candidates.OrderBy(candidate => candidate.Run.Cost).First().Policy;

        Candidate Judge(Policy policy) => new(policy, Evaluator.Evaluate(system, policy, cancellation));
    }

    private static CappedBaseStockPolicy BestBaseStock(LostSalesSystem system, CancellationToken cancellation)
    {
        var best = (BaseStockPolicy)BaseStock.Best(system, cancellation);
        return new(best.Level, Cap: best.Level);
    }

    private static CappedBaseStockPolicy BestConstantOrder(LostSalesSystem system, CancellationToken cancellation)
    {
        var best = (ConstantOrderPolicy)ConstantOrder.Best(system, cancellation);
        Outlook outlook = system.ProjectEmpty().Outlook;
        return new(Math.Ceiling(outlook.TotalMean + OutOfReach * outlook.TotalSd), Cap: best.Quantity);
    }

    private sealed record Candidate(Policy Policy, Performance Run);
}
