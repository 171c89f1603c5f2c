namespace SkuGrid.Inventory;

/// <summary>A rule that turns the state of the shelf and its pipeline into an order.</summary>
public abstract record Policy
{
    /// <summary>Whether an order, once triggered, is a batch that must not be rounded away.</summary>
    internal virtual bool OrdersBatches => false;

    /// <summary>The weight of a unit short against a unit left that the policy itself implies, if it does.</summary>
    internal virtual double? CostRatio => null;

    /// <summary>The order to place now: never negative, and whole where demand is.</summary>
    public abstract double Order(Projection projection);

    /// <summary>Cuts a need off at zero, and rounds it to the nearest unit where demand is whole.</summary>
    private protected static double Feasible(double need, Projection projection) =>
        Math.Max(0, projection.IsWhole ? Math.Floor(need + 0.5) : need);
}
