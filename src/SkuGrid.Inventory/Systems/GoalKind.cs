namespace SkuGrid.Inventory;

/// <summary>The ways to say how much a shortage matters.</summary>
public enum GoalKind
{
    /// <summary>A cost for each unit of demand lost.</summary>
    LostSaleCost,

    /// <summary>The share of demand to serve from stock.</summary>
    FillRate,

    /// <summary>The share of periods in which all demand is served.</summary>
    NonStockout,

    /// <summary>A cost for each unit and period that demand waits. Nothing is lost.</summary>
    BackorderCost,
}
