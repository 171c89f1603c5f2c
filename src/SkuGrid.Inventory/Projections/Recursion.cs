namespace SkuGrid.Inventory.Projections;

/// <summary>The direction of a two-moment recursion.</summary>
internal enum Recursion
{
    Backward,
    Forward,
}
