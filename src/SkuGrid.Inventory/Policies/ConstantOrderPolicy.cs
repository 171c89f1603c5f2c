namespace SkuGrid.Inventory;

/// <summary>The same order at every review, whatever the stock.</summary>
/// <param name="Quantity">Units. At or above mean demand, stock grows without end.</param>
public sealed record ConstantOrderPolicy(double Quantity) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) => Feasible(Quantity, projection);
}
