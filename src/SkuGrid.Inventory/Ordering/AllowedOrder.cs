namespace SkuGrid.Inventory.Ordering;

/// <summary>The rule that made an order differ from the need.</summary>
internal enum Rounding
{
    None,
    PackSize,
    MinOrder,
    MaxStock,
}

/// <summary>What a policy wanted, what may be ordered, and why they differ.</summary>
internal readonly record struct AllowedOrder(double Need, double Quantity, Rounding Rounding);
