using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory;

/// <summary>A cost of shortage to weigh against holding, or a service target to meet with the least stock.</summary>
public sealed record Goal
{
    /// <summary>Creates a goal. A cost is above 0; a target lies between 0 and 1.</summary>
    public Goal(GoalKind kind, double value)
    {
        Kind = kind;
        Value = IsServiceTarget ? Require.Probability(value) : Require.Positive(value);
    }

    /// <summary>What <see cref="Value"/> means.</summary>
    public GoalKind Kind { get; }

    /// <summary>The cost per unit, or the target.</summary>
    public double Value { get; }

    internal bool IsServiceTarget => Kind is GoalKind.FillRate or GoalKind.NonStockout;

    /// <summary>p, the cost of each unit of demand lost.</summary>
    public static Goal LostSaleCost(double cost) => new(GoalKind.LostSaleCost, cost);

    /// <summary>β, the share of demand to serve.</summary>
    public static Goal FillRate(double target) => new(GoalKind.FillRate, target);

    /// <summary>P₃, the share of periods without a shortage.</summary>
    public static Goal NonStockout(double target) => new(GoalKind.NonStockout, target);

    /// <summary>A run's service by this goal's measure: its fill rate, or else its non-stockout probability.</summary>
    internal double ServiceIn(Performance run) => Kind == GoalKind.FillRate ? run.FillRate : run.NonStockout;

    /// <summary>Whether a run reaches the service target. A cost sets none, so any run does.</summary>
    internal bool IsMetBy(Performance run) => !IsServiceTarget || ServiceIn(run) >= Value;
}
