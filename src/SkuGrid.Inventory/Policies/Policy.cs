namespace SkuGrid.Inventory;

/// <summary>A rule that turns the state of the shelf and its pipeline into an order.</summary>
public abstract record Policy
{
    /// <summary>The order to place now: never negative, and whole where demand is.</summary>
    public abstract double Order(Projection projection);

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
