namespace SkuGrid.Inventory;

/// <summary>(R,s,S), as in Bijvank and Vis, 2.2: when the position is at or below s, order up to S.</summary>
/// <param name="ReorderPoint">s.</param>
/// <param name="Level">S.</param>
public sealed record MinMaxPolicy(double ReorderPoint, double Level) : Policy
{
    internal override bool OrdersBatches => true;

    /// <inheritdoc/>
    public override double Order(Projection projection) =>
        projection.Position <= ReorderPoint ? Feasible(Level - projection.Position, projection) : 0;
}
