namespace SkuGrid.Inventory.ContinuousReview;

/// <summary>The distributions of a customer's order. All begin at one unit.</summary>
internal enum SizeKind
{
    Geometric,
    Logarithmic,
    ShiftedPoisson,
    NegativeBinomial,
    Empirical,
}
