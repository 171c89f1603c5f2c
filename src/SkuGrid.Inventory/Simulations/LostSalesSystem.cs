namespace SkuGrid.Inventory;

/// <summary>
/// One item with the same demand in every period. Each period: the order placed <see cref="LeadTime"/> periods ago
/// arrives, a new one is placed, demand is served or lost, and what is left is charged.
/// </summary>
public sealed record LostSalesSystem
{
    /// <summary>Creates the system; the arguments are described at their properties.</summary>
    public LostSalesSystem(Demand demand, int leadTime, double holdingCost, Goal goal)
    {
        ArgumentNullException.ThrowIfNull(demand);
        ArgumentNullException.ThrowIfNull(goal);
        ArgumentOutOfRangeException.ThrowIfNegative(leadTime);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(leadTime, Projection.MaxLeadTime);
        Require.Positive(demand.Mean);
        (Demand, LeadTime, HoldingCost, Goal) = (demand, leadTime, Require.Positive(holdingCost), goal);
    }

    /// <summary>One period's demand.</summary>
    public Demand Demand { get; }

    /// <summary>Periods from order to arrival, 0 to 365. With 0 an order serves the period in which it is placed.</summary>
    public int LeadTime { get; }

    /// <summary>h, the cost of a unit left at the end of a period.</summary>
    public double HoldingCost { get; }

    /// <summary>What makes stock worth holding: a cost of lost sales, or a service target.</summary>
    public Goal Goal { get; }

    internal double LostSaleCost => Goal.Kind == GoalKind.LostSaleCost ? Goal.Value : 0;

    /// <summary>Projects a state: the stock after this period's arrival, then the L − 1 later arrivals.</summary>
    public Projection Project(IReadOnlyList<double> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state.Count != Math.Max(1, LeadTime))
            throw new ArgumentException($"With lead time {LeadTime} a state has {Math.Max(1, LeadTime)} entries.", nameof(state));
        var projection = new Projection();
        projection.Project(LeadTime == 0 ? [.. state] : [.. state, 0], [.. Enumerable.Repeat(Demand, LeadTime + 1)]);
        return projection;
    }

    internal Projection ProjectEmpty() => Project(new double[Math.Max(1, LeadTime)]);
}
