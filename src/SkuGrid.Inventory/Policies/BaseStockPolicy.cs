namespace SkuGrid.Inventory;

/// <summary>Order up to a fixed inventory position: q = (S − stock on hand − stock in transit)⁺.</summary>
/// <param name="Level">S, the order-up-to level.</param>
public sealed record BaseStockPolicy(double Level) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) => Feasible(Level - projection.Position, projection);
}
