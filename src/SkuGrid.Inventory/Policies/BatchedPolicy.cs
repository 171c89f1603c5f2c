namespace SkuGrid.Inventory.Policies;

/// <summary>
/// Whenever the inner policy orders, a batch is added. That is to FP3 or PIL what (R,s,S) is to base-stock.
/// </summary>
internal sealed record BatchedPolicy(Policy Inner, double Batch) : Policy
{
    internal override bool OrdersBatches => true;

    public override double Order(Projection projection)
    {
        double need = Inner.Order(projection);
        return need > 0 ? Feasible(need + Batch, projection) : 0;
    }
}
