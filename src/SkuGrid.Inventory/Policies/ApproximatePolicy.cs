using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Policies;

/// <summary>A policy that sees the state by a two-moment recursion, even where an exact method is at hand.</summary>
internal sealed record ApproximatePolicy(Policy Inner, Recursion Recursion) : Policy
{
    internal override double? CostRatio => Inner.CostRatio;

    public override double Order(Projection projection) => Inner.Order(projection.By(Recursion));
}
