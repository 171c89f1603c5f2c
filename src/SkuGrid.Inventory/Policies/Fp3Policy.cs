namespace SkuGrid.Inventory;

/// <summary>
/// Fixed non-stockout probability (de Kok and Meijer, 4.1): the smallest order q with P(D ≤ J + q) ≥ target, where J is
/// the stock just before it arrives. The paper prints a strict inequality, which costs slightly more with whole
/// numbers.
/// </summary>
/// <param name="Target">The chance of serving all demand in the arrival period, between 0 and 1.</param>
public sealed record Fp3Policy(double Target) : Policy
{
    internal override double? CostRatio => Target / (1 - Target);

    /// <inheritdoc/>
    public override double Order(Projection projection) => projection.OrderForNonStockout(Target);
}
