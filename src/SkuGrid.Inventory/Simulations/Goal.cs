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

/// <summary>A cost of shortage to weigh against holding, or a service target to meet with the least stock.</summary>
public sealed record Goal
{
    /// <summary>Creates a goal. A cost is above 0; a target lies between 0 and 1.</summary>
    public Goal(GoalKind kind, double value) =>
        (Kind, Value) = (kind, kind is GoalKind.FillRate or GoalKind.NonStockout ? Require.Probability(value) : Require.Positive(value));

    /// <summary>What <see cref="Value"/> means.</summary>
    public GoalKind Kind { get; }

    /// <summary>The cost per unit, or the target.</summary>
    public double Value { get; }

    /// <summary>p, the cost of each unit of demand lost.</summary>
    public static Goal LostSaleCost(double cost) => new(GoalKind.LostSaleCost, cost);

    /// <summary>β, the share of demand to serve.</summary>
    public static Goal FillRate(double target) => new(GoalKind.FillRate, target);

    /// <summary>P₃, the share of periods without a shortage.</summary>
    public static Goal NonStockout(double target) => new(GoalKind.NonStockout, target);
}
