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
        ArgumentOutOfRangeException.ThrowIfEqual(goal.Kind, GoalKind.BackorderCost);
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

    /// <summary>R, the periods from one chance to order to the next: 1 to 365. The lead time need not be a multiple of it.</summary>
    public int ReviewPeriod
    {
        get;
        init => field = value is >= 1 and <= Projection.MaxLeadTime ? value : throw new ArgumentOutOfRangeException(nameof(ReviewPeriod), value, "Must be from 1 to 365.");
    } = 1;

    /// <summary>K, the cost of placing an order, whatever its size.</summary>
    public double OrderCost { get; init => field = Require.NotNegative(value, nameof(OrderCost)); }

    internal OrderRules Rules { get; init; }

    internal double LostSaleCost => Goal.Kind == GoalKind.LostSaleCost ? Goal.Value : 0;

    /// <summary>What a unit short weighs against a unit held until the next delivery. A service target implies one.</summary>
    internal double CostRatio => Goal.Kind == GoalKind.LostSaleCost ? Goal.Value / (HoldingCost * ReviewPeriod) : Goal.Value / (1 - Goal.Value);

    /// <summary>The economic order quantity.</summary>
    internal double Eoq => OrderRules.Eoq(OrderCost, HoldingCost, Demand.Mean);

    /// <summary>Whether losing every sale is cheaper than orders and their holding would be, even if demand were known.</summary>
    internal bool NeverPays => Goal.Kind == GoalKind.LostSaleCost && Eoq > Demand.Mean && (LostSaleCost / HoldingCost + 0.5) * Demand.Mean < Eoq;

    /// <summary>Roughly the periods between two orders.</summary>
    internal double CycleLength => Math.Max(ReviewPeriod, Math.Max(Eoq, Rules.Smallest) / Demand.Mean);

    /// <summary>Each period until an order arrives, and then all the periods until the next one can, as one.</summary>
    internal Demand[] Horizon() => [.. Enumerable.Repeat(Demand, LeadTime), Demand.Sum(ReviewPeriod)];

    /// <summary>The policy's order, as the supplier's rules allow it.</summary>
    internal double Order(Policy policy, Projection projection) =>
        Rules == default ? policy.Order(projection) : Rules.Apply(policy, projection, Goal.Kind == GoalKind.LostSaleCost ? CostRatio : null).Quantity;

    internal double Cost(double stock, double lost, double ordersPlaced) => HoldingCost * stock + LostSaleCost * lost + OrderCost * ordersPlaced;

    internal bool IsMetBy(Performance run) => Goal.Kind switch
    {
        GoalKind.FillRate => run.FillRate >= Goal.Value,
        GoalKind.NonStockout => run.NonStockout >= Goal.Value,
        _ => true,
    };

    /// <summary>Projects a state: the stock after this period's arrival, then the L − 1 later arrivals.</summary>
    public Projection Project(IReadOnlyList<double> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state.Count != Math.Max(1, LeadTime))
            throw new ArgumentException($"With lead time {LeadTime} a state has {Math.Max(1, LeadTime)} entries.", nameof(state));
        var projection = new Projection();
        projection.Project(LeadTime == 0 ? [.. state] : [.. state, 0], Horizon());
        return projection;
    }

    internal Projection ProjectEmpty() => Project(new double[Math.Max(1, LeadTime)]);
}
