using SkuGrid.Inventory.Backorders;
using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory;

/// <summary>
/// One item with the same demand in every period, where unmet demand waits. Each period: the order placed
/// <see cref="LeadTime"/> periods ago arrives, a new one is placed, demand is served or waits, and stock and backlog
/// are charged. Without rules or an order cost, <see cref="BalancingPolicy.Myopic"/> is optimal. Instances are safe to
/// share.
/// </summary>
public sealed record BackorderSystem
{
    // How far past its arrival an order's holding is followed.
    private const int PeriodsAhead = 2 * Projection.MaxLeadTime;

    // Worked out on first use. It follows from the settings, so equality ignores it and a copy starts without it.
    private SteadyState? steadyState;

    /// <summary>Creates the system; the arguments are described at their properties.</summary>
    public BackorderSystem(Demand demand, int leadTime, double holdingCost, double backorderCost)
    {
        ArgumentNullException.ThrowIfNull(demand);
        Require.Positive(demand.Mean, nameof(demand));
        Demand = demand;
        LeadTime = Require.Between(leadTime, 0, Projection.MaxLeadTime);
        HoldingCost = Require.Positive(holdingCost);
        BackorderCost = Require.Positive(backorderCost);
    }

    /// <summary>Takes the lead time and the two costs unchecked, since <see cref="Like"/> may pass a year.</summary>
    internal BackorderSystem(
        Demand demand,
        int leadTime,
        double holdingCost,
        double backorderCost,
        int reviewPeriod,
        double orderCost,
        OrderRules rules
    )
    {
        Demand = demand;
        LeadTime = leadTime;
        HoldingCost = holdingCost;
        BackorderCost = backorderCost;
        ReviewPeriod = reviewPeriod;
        OrderCost = orderCost;
        Rules = rules;
    }

    private BackorderSystem(BackorderSystem original)
    {
        (Demand, LeadTime, HoldingCost, BackorderCost, ReviewPeriod, OrderCost, Rules) = original.Settings;
    }

    /// <summary>One period's demand. Its mean is above 0.</summary>
    public Demand Demand { get; }

    /// <summary>
    /// Periods from order to arrival, 0 to 365. With 0 an order serves the period in which it is placed.
    /// </summary>
    public int LeadTime { get; }

    /// <summary>h, the cost of a unit left at the end of a period, above 0.</summary>
    public double HoldingCost { get; }

    /// <summary>The cost of a unit that still waits at the end of a period, above 0.</summary>
    public double BackorderCost { get; internal init; }

    /// <summary>R, the periods from one chance to order to the next: 1 to 365.</summary>
    public int ReviewPeriod
    {
        get;
        init => field = Require.Between(value, 1, Projection.MaxLeadTime, nameof(ReviewPeriod));
    } = 1;

    /// <summary>
    /// K, the cost of placing an order, whatever its size. With it, a policy waits until the position is some way below
    /// its level, and then orders beyond it.
    /// </summary>
    public double OrderCost
    {
        get;
        init => field = Require.NotNegative(value, nameof(OrderCost));
    }

    /// <summary>The quantities that can be ordered; by default any.</summary>
    /// <exception cref="ArgumentException">
    /// Demand is whole and the pack size or minimum order is not, or the smallest order exceeds the maximum stock.
    /// </exception>
    public OrderRules Rules
    {
        get;
        init => field = value.CheckedFor(Demand, nameof(Rules));
    }

    /// <summary>The myopic order-up-to level, in units. It is optimal without rules or an order cost.</summary>
    public double BestLevel => Steady.BestLevel;

    /// <summary>The cost per period at the best level, without that of orders.</summary>
    internal double LeastCost => Steady.LeastCost;

    /// <inheritdoc cref="BacklogOrders.Batch"/>
    internal double Batch => Steady.Orders.Batch;

    private SteadyState Steady => steadyState ??= FindSteadyState();

    private (Demand, int, double, double, int, double, OrderRules) Settings =>
        (Demand, LeadTime, HoldingCost, BackorderCost, ReviewPeriod, OrderCost, Rules);

    /// <summary>The policy's order, in units: as the rules allow it, and whole where demand is.</summary>
    /// <param name="policy">Chooses the level.</param>
    /// <param name="position">Stock on hand and in transit, less the backlog. It may be negative.</param>
    public double Order(BalancingPolicy policy, double position)
    {
        ArgumentNullException.ThrowIfNull(policy);
        Require.Finite(position);
        return SteadyOrders().Quantity(policy, position);
    }

    /// <summary>The policy's order, in units, with a forecast in place of the system's steady demand.</summary>
    /// <param name="policy">Chooses the level.</param>
    /// <param name="position">Stock on hand and in transit, less the backlog. It may be negative.</param>
    /// <param name="forecast">
    /// Each period's demand, from this one through at least the lead time and a review period. Holding is counted to
    /// its end, so it should reach until the order is sold. Periods are independent, and their sums are fitted by mean
    /// and variance. They must be whole where the system's demand is.
    /// </param>
    public double Order(BalancingPolicy policy, double position, IReadOnlyList<Demand> forecast)
    {
        ArgumentNullException.ThrowIfNull(policy);
        Require.Finite(position);
        return BacklogForecast.Checked(this, forecast).Orders().Quantity(policy, position);
    }

    /// <summary>
    /// The policy's long-run averages, from a simulation; exact where it keeps one level. The fill rate is the share
    /// of demand that is served at once. The same arguments always give the same result.
    /// </summary>
    public Performance Evaluate(BalancingPolicy policy, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(policy);
        return new BacklogSimulation(this, SteadyOrders(), policy).Run(cancellation);
    }

    /// <inheritdoc/>
    public bool Equals(BackorderSystem? other) => other is not null && Settings.Equals(other.Settings);

    /// <inheritdoc/>
    public override int GetHashCode() => Settings.GetHashCode();

    /// <summary>
    /// The system with backorders at the cost of a lost sale, and with the periods between two reviews as one.
    /// </summary>
    internal static BackorderSystem Like(LostSalesSystem system) =>
        new(
            system.Demand,
            leadTime: system.LeadTime + system.ReviewPeriod - 1,
            holdingCost: system.HoldingCost * system.ReviewPeriod,
            backorderCost: system.LostSaleCost,
            reviewPeriod: 1,
            orderCost: 0,
            rules: default
        );

    // An outlook fills its tables as it is asked, so each caller gets its own.
    private BacklogOrders SteadyOrders() => Steady.Orders with { Outlook = NewOutlook() };

    private SteadyState FindSteadyState()
    {
        BacklogOutlook outlook = NewOutlook();
        Outlook leadTimeDemand = Outlook.Of([.. Enumerable.Repeat(Demand, LeadTime)]);
        var withoutOrderCost = new BacklogOrders(outlook, Rules, Demand.IsWhole, Lasts: true, leadTimeDemand);
        double eoq = OrderRules.Eoq(OrderCost, HoldingCost, Demand.Mean);
        BacklogOrders orders = withoutOrderCost.WithOrderCost(eoq, covered: ReviewPeriod * Demand.Mean);

        // Over several periods the level comes from a bisection, which stops just beside a whole number.
        double bestLevel = Demand.IsWhole ? Math.Round(outlook.MyopicLevel) : outlook.MyopicLevel;
        return new(orders, bestLevel, HoldingCost * outlook.Cost(outlook.MyopicLevel));
    }

    private BacklogOutlook NewOutlook() =>
        BacklogOutlook.Covering(DemandThrough, ReviewPeriod, PeriodsAhead, BackorderCost / HoldingCost);

    /// <summary>Demand from now through so many periods after the arrival; fitted beyond the order's cover.</summary>
    private Demand DemandThrough(int afterArrival)
    {
        int periods = LeadTime + 1 + afterArrival;
        return afterArrival < ReviewPeriod ? Demand.Sum(periods) : Demand.Over(periods);
    }

    private sealed record SteadyState(BacklogOrders Orders, double BestLevel, double LeastCost);
}
