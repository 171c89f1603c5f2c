namespace SkuGrid.Inventory;

/// <summary>Base-stock with a limit on each order (Xin): q = min(cap, (S − position)⁺).</summary>
/// <param name="Level">S, the order-up-to level.</param>
/// <param name="Cap">The largest order.</param>
public sealed record CappedBaseStockPolicy(double Level, double Cap) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) =>
        Feasible(Math.Min(Cap, Level - projection.Position), projection);
}
