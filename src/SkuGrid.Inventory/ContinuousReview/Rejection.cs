namespace SkuGrid.Inventory;

/// <summary>What a customer does who wants more than is on hand.</summary>
public enum Rejection
{
    /// <summary>Takes what there is.</summary>
    Partial,

    /// <summary>Takes nothing.</summary>
    Complete,
}
