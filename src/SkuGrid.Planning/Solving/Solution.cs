using SkuGrid.Inventory;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Solving;

/// <summary>What one setting of a policy's parameter gives.</summary>
internal sealed record CurvePoint(double AverageStock, double FillRate)
{
    /// <summary>The distinct points of these runs, from the least stock to the most.</summary>
    public static CurvePoint[] Of(IEnumerable<Performance> runs)
    {
        IEnumerable<CurvePoint> points = runs.Select(run => new CurvePoint(run.AverageStock, run.FillRate));
        return [.. points.Distinct().OrderBy(point => point.AverageStock)];
    }
}

/// <summary>
/// One policy's result. <c>Order</c> is there only where a state was given, and <c>BackorderBound</c> where it holds.
/// </summary>
internal sealed record Solution(
    string Policy,
    PolicyParameters Parameters,
    double Cost,
    double CostHalfWidth,
    double FillRate,
    double NonStockout,
    double AverageStock,
    double OrderCv,
    double? Order,
    double? BackorderBound = null
)
{
    /// <summary>With a shelf life: the units thrown away in a period.</summary>
    public double? Waste { get; init; }

    public CurvePoint[]? Curve { get; init; }

    /// <summary>
    /// Set where the policy falls short of the service target by more than a simulation's error, so that its cost is no
    /// fair match for the others'.
    /// </summary>
    public bool? MissesTarget { get; init; }

    public static Solution Of(string policy, PolicyParameters parameters, Performance run, double? order) =>
        new(
            policy,
            parameters,
            run.Cost,
            run.CostHalfWidth,
            run.FillRate,
            run.NonStockout,
            run.AverageStock,
            run.OrderCv,
            order
        );
}
