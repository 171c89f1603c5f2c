namespace SkuGrid.Inventory.Families;

/// <summary>What a policy's main parameter sets.</summary>
internal enum Aim
{
    Position,
    NonStockout,
    ProjectedStock,
    Quantity,

    /// <summary>The policy is a table, without a parameter.</summary>
    None,
}
