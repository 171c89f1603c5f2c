namespace SkuGrid.Inventory;

/// <summary>A rule that turns the state of the shelf and its pipeline into an order.</summary>
public abstract record Policy
{
    /// <summary>The order to place now: never negative, and whole where demand is.</summary>
    public abstract double Order(Projection projection);

    /// <summary>Whether an order, once triggered, is a batch that must not be rounded away.</summary>
    internal virtual bool OrdersBatches => false;

    /// <summary>The weight of a unit short against a unit left that the policy itself implies, if it does.</summary>
    internal virtual double? CostRatio => null;

    /// <summary>Cuts a need off at zero, and rounds it to the nearest unit where demand is whole.</summary>
    private protected static double Feasible(double need, Projection projection) =>
        Math.Max(0, projection.IsWhole ? Math.Floor(need + 0.5) : need);
}

/// <summary>
/// Fixed non-stockout probability (de Kok and Meijer, 4.1): the smallest order q with P(D ≤ J + q) ≥ target, where J is
/// the stock just before it arrives. The paper prints a strict inequality, which costs slightly more with whole numbers.
/// </summary>
/// <param name="Target">The chance of serving all demand in the arrival period, between 0 and 1.</param>
public sealed record Fp3Policy(double Target) : Policy
{
    internal override double? CostRatio => Target / (1 - Target);

    /// <inheritdoc/>
    public override double Order(Projection projection) => projection.OrderForNonStockout(Target);
}

/// <summary>Projected inventory level (van Jaarsveld and Arts): q = (U − E[J])⁺, where J is the stock just before it arrives.</summary>
/// <param name="Level">U, the expected stock just after the arrival. It need not be whole even where orders are.</param>
public sealed record PilPolicy(double Level) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) => Feasible(Level - projection.ExpectedStock, projection);
}

/// <summary>Order up to a fixed inventory position: q = (S − stock on hand − stock in transit)⁺.</summary>
/// <param name="Level">S, the order-up-to level.</param>
public sealed record BaseStockPolicy(double Level) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) => Feasible(Level - projection.Position, projection);
}

/// <summary>Base-stock with a limit on each order (Xin): q = min(cap, (S − position)⁺).</summary>
/// <param name="Level">S, the order-up-to level.</param>
/// <param name="Cap">The largest order.</param>
public sealed record CappedBaseStockPolicy(double Level, double Cap) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) => Feasible(Math.Min(Cap, Level - projection.Position), projection);
}

/// <summary>The same order at every review, whatever the stock.</summary>
/// <param name="Quantity">Units. At or above mean demand, stock grows without end.</param>
public sealed record ConstantOrderPolicy(double Quantity) : Policy
{
    /// <inheritdoc/>
    public override double Order(Projection projection) => Feasible(Quantity, projection);
}

/// <summary>(R,s,S), as in Bijvank and Vis, 2.2: when the position is at or below s, order up to S.</summary>
/// <param name="ReorderPoint">s.</param>
/// <param name="Level">S.</param>
public sealed record MinMaxPolicy(double ReorderPoint, double Level) : Policy
{
    internal override bool OrdersBatches => true;

    /// <inheritdoc/>
    public override double Order(Projection projection) => projection.Position <= ReorderPoint ? Feasible(Level - projection.Position, projection) : 0;
}

/// <summary>Whenever the inner policy orders, a batch is added. That is to FP3 or PIL what (R,s,S) is to base-stock.</summary>
internal sealed record BatchedPolicy(Policy Inner, double Batch) : Policy
{
    internal override bool OrdersBatches => true;

    public override double Order(Projection projection) => Inner.Order(projection) is > 0 and var need ? Feasible(need + Batch, projection) : 0;
}

/// <summary>A policy that sees the state through a two-moment recursion, even where an exact method is at hand.</summary>
internal sealed record ApproximatePolicy(Policy Inner, Recursion Recursion) : Policy
{
    internal override double? CostRatio => Inner.CostRatio;

    public override double Order(Projection projection) => Inner.Order(projection.By(Recursion));
}
