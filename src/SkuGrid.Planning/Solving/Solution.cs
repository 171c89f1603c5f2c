using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>A policy's parameters, under the names that users see.</summary>
/// <param name="Target">FP3's probability, PIL's level, or a balancing policy's k or β.</param>
/// <param name="Level">The position to order up to.</param>
/// <param name="ReorderPoint">The position at or below which min-max orders.</param>
/// <param name="Cap">The largest order.</param>
/// <param name="Quantity">The constant order.</param>
/// <param name="Batch">What is added to every order, because of an order cost.</param>
/// <param name="Penalty">The cost of a lost sale for which the optimal policy was found.</param>
internal sealed record PolicyParameters(
    double? Target = null, double? Level = null, double? ReorderPoint = null, double? Cap = null, double? Quantity = null, double? Batch = null, double? Penalty = null)
{
    public static PolicyParameters Of(Policy policy) => policy switch
    {
        Fp3Policy fp3 => new(Target: fp3.Target),
        PilPolicy pil => new(Target: pil.Level),
        BaseStockPolicy baseStock => new(Level: baseStock.Level),
        CappedBaseStockPolicy capped => new(Level: capped.Level, Cap: capped.Cap),
        ConstantOrderPolicy constant => new(Quantity: constant.Quantity),
        MinMaxPolicy minMax => new(Level: minMax.Level, ReorderPoint: minMax.ReorderPoint),
        BatchedPolicy batched => Of(batched.Inner) with { Batch = batched.Batch },
        ApproximatePolicy approximate => Of(approximate.Inner),
        OptimalPolicy { Penalty: > 0 } optimal => new(Penalty: optimal.Penalty),
        _ => new(),
    };

    public override string ToString() => string.Join(", ",
        from each in new (string Name, double? Value)[] { ("target", Target), ("reorder point", ReorderPoint), ("level", Level), ("cap", Cap), ("quantity", Quantity), ("batch", Batch), ("penalty", Penalty) }
        where each.Value is not null
        select each.Value < 1 ? FormattableString.Invariant($"{each.Name} {each.Value:0.####}") : FormattableString.Invariant($"{each.Name} {each.Value:0.##}"));
}

/// <summary>What one setting of a policy's parameter gives.</summary>
internal sealed record CurvePoint(double AverageStock, double FillRate)
{
    public static CurvePoint[] Of(IEnumerable<Performance> runs) => [.. runs.Select(run => new CurvePoint(run.AverageStock, run.FillRate)).Distinct().OrderBy(point => point.AverageStock)];
}

/// <summary>One policy's result. <c>Order</c> is there only where a state was given, and <c>BackorderBound</c> where it holds.</summary>
internal sealed record Solution(
    string Policy, PolicyParameters Parameters, double Cost, double CostHalfWidth, double FillRate, double NonStockout, double AverageStock, double OrderCv, double? Order, double? BackorderBound = null)
{
    public CurvePoint[]? Curve { get; init; }

    /// <summary>Set where the policy falls short of the service target by more than a simulation's error, so that its cost is no fair match for the others'.</summary>
    public bool? MissesTarget { get; init; }

    public static Solution Of(string policy, PolicyParameters parameters, Performance run, double? order) =>
        new(policy, parameters, run.Cost, run.CostHalfWidth, run.FillRate, run.NonStockout, run.AverageStock, run.OrderCv, order);
}
