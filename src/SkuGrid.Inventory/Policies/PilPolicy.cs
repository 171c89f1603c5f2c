namespace SkuGrid.Inventory;

/// <summary>
/// Projected inventory level (van Jaarsveld and Arts): q = (U − E[J])⁺, where J is the stock just before it arrives.
/// </summary>
/// <param name="Level">U, the expected stock just after the arrival. It need not be whole where orders are.</param>
public sealed record PilPolicy(double Level) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) => Feasible(Level - projection.ExpectedStock, projection);
}
