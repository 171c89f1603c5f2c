using SkuGrid.Inventory.Numerics;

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
        Demand = demand;
        LeadTime = leadTime;
        HoldingCost = Require.Positive(holdingCost);
        Goal = goal;
    }

    /// <summary>One period's demand.</summary>
    public Demand Demand { get; }

    /// <summary>
    /// Periods from order to arrival, 0 to 365. With 0 an order serves the period in which it is placed.
    /// </summary>
    public int LeadTime { get; }

    /// <summary>h, the cost of a unit left at the end of a period.</summary>
    public double HoldingCost { get; }

    /// <summary>What makes stock worth holding: a cost of lost sales, or a service target.</summary>
    public Goal Goal { get; }

    /// <summary>
    /// R, the periods from one chance to order to the next: 1 to 365. The lead time need not be a multiple of it.
    /// </summary>
    public int ReviewPeriod
    {
        get;
        init => field = Require.Between(value, 1, Projection.MaxLeadTime, nameof(ReviewPeriod));
    } = 1;

    /// <summary>K, the cost of placing an order, whatever its size.</summary>
    public double OrderCost
    {
        get;
        init => field = Require.NotNegative(value, nameof(OrderCost));
    }

    /// <summary>
    /// The quantities that can be ordered; by default any. Tuning and evaluation keep to them. Under a tight maximum
    /// stock, a service target may be out of reach.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// Demand is whole and the pack size or minimum order is not, or the smallest order exceeds the maximum stock.
    /// </exception>
    public OrderRules Rules
    {
        get;
        init => field = value.CheckedFor(Demand, nameof(Rules));
    }

    /// <summary>The cost of a unit lost; 0 under a service target.</summary>
    internal double LostSaleCost => HasLostSaleCost ? Goal.Value : 0;

    internal bool HasLostSaleCost => Goal.Kind == GoalKind.LostSaleCost;

    internal bool HasRules => Rules != default;

    /// <summary>Whether any quantity can be ordered in every period, at no fixed cost.</summary>
    internal bool OrdersFreely => ReviewPeriod == 1 && OrderCost == 0 && !HasRules;

    /// <summary>
    /// What a unit short weighs against a unit held until the next delivery. A service target implies one.
    /// </summary>
    internal double CostRatio =>
        HasLostSaleCost ? Goal.Value / (HoldingCost * ReviewPeriod) : Goal.Value / (1 - Goal.Value);

    /// <summary>The economic order quantity.</summary>
    internal double Eoq => OrderRules.Eoq(OrderCost, HoldingCost, Demand.Mean);

    /// <summary>
    /// Whether losing every sale is cheaper than orders and their holding would be, even if demand were known.
    /// </summary>
    internal bool NeverPays =>
        HasLostSaleCost && Eoq > Demand.Mean && (LostSaleCost / HoldingCost + 0.5) * Demand.Mean < Eoq;

    /// <summary>Roughly the periods between two orders.</summary>
    internal double CycleLength => Math.Max(ReviewPeriod, Math.Max(Eoq, Rules.Smallest) / Demand.Mean);

    private int StateLength => Math.Max(1, LeadTime);

    /// <summary>Projects a state: the stock after this period's arrival, then the L − 1 later arrivals.</summary>
    public Projection Project(IReadOnlyList<double> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state.Count != StateLength)
            throw new ArgumentException($"With lead time {LeadTime} a state has {StateLength} entries.", nameof(state));

        // Nothing is due yet in the period when a new order would arrive.
        double[] supply = LeadTime == 0 ? [.. state] : [.. state, 0];
        var projection = new Projection();
        projection.Project(supply, Horizon());
        return projection;
    }

    /// <summary>
    /// The policy's order in units, as the <see cref="Rules"/> allow it. Under a lost-sale cost, that is the cheaper of
    /// the allowed quantities on either side of the need. Under a service target, and for a policy that orders in
    /// batches, it is the nearest above 0.
    /// </summary>
    /// <param name="policy">Says what is needed.</param>
    /// <param name="projection">A state from <see cref="Project"/>, or one projected through a forecast.</param>
    public double Order(Policy policy, Projection projection)
    {
        ArgumentNullException.ThrowIfNull(policy);
        ArgumentNullException.ThrowIfNull(projection);
        double need = policy.Order(projection);
        if (!HasRules)
            return need;

        double? costRatio = HasLostSaleCost ? CostRatio : null;
        return Rules.Apply(need, policy, projection, costRatio).Quantity;
    }

    internal Projection ProjectEmpty() => Project(new double[StateLength]);

    /// <summary>Each period until an order arrives, and then all the periods until the next one can, as one.</summary>
    internal Demand[] Horizon() => [.. Enumerable.Repeat(Demand, LeadTime), Demand.Sum(ReviewPeriod)];

    internal double Cost(double stock, double lost, double ordersPlaced) =>
        HoldingCost * stock + LostSaleCost * lost + OrderCost * ordersPlaced;

    internal bool IsMetBy(Performance run) => Goal.IsMetBy(run);
}
