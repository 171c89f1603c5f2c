using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Items;

/// <summary>A SKU's settings, as a row of items.csv gives them. A setting that is null does not apply.</summary>
internal sealed record Item
{
    // Within these bounds a critical ratio stays clear of 0 and 1.
    private const double LeastCostRatio = 1e-3;
    private const double GreatestCostRatio = 1e7;

    public required SkuId Id { get; init; }

    /// <summary>What the shop calls the product, or empty.</summary>
    public string Name { get; init; } = "";

    /// <summary>Periods from order to arrival.</summary>
    public int LeadTime { get; init; }

    /// <summary>The lead time as it was given, where that was not in whole periods.</summary>
    public Duration? StatedLeadTime { get; init; }

    /// <summary>The standard deviation of the lead time, where the item has its own.</summary>
    public Duration? LeadTimeSd { get; init; }

    /// <summary>Whether no row gave it a lead time, so that it takes its supplier's where that has one.</summary>
    public bool LeadTimeIsDefault { get; init; }

    /// <summary>Whether its order days are its supplier's.</summary>
    public bool OrderDaysAreDefault { get; init; }

    /// <summary>What the supplier calls the product, or empty.</summary>
    public string SupplierCode { get; init; } = "";

    /// <summary>The room that a unit takes in a truck; null for 1.</summary>
    public double? Size { get; init; }

    /// <summary>What the shop pays for a unit.</summary>
    public double? UnitCost { get; init; }

    /// <summary>What a customer pays for a unit.</summary>
    public double? Price { get; init; }

    /// <summary>Whether the price is only that of the last sale, which may have been a promotion's.</summary>
    public bool PriceIsFromSales { get; init; }

    /// <summary>
    /// A year's holding cost as a share of the unit cost. Null where <see cref="HoldingCost"/> itself was given.
    /// </summary>
    public double? HoldingRate { get; init; }

    /// <summary>Whether no cost or target was given, so that the goal follows from price and unit cost.</summary>
    public bool GoalIsDerived { get; init; }

    /// <summary>Per unit left at the end of a period.</summary>
    public double HoldingCost { get; init; }

    public GoalKind GoalKind { get; init; }

    /// <summary>The cost of a lost sale or of a backorder, or the service target.</summary>
    public double GoalValue { get; init; }

    /// <summary>Null for the default of the item's goal.</summary>
    public NamedPolicy? Policy { get; init; }

    /// <summary>Fixes the policy's one parameter, which is otherwise tuned or has its default.</summary>
    public double? PolicyParameter { get; init; }

    /// <summary>A path such as food/dairy/milk, or empty.</summary>
    public string Group { get; init; } = "";

    public string Supplier { get; init; } = "";

    /// <summary>Sold by weight or length, so that quantities need not be whole.</summary>
    public bool Divisible { get; init; }

    public bool Active { get; init; } = true;

    /// <summary>Whether the shop's list of products last showed it as archived.</summary>
    public bool IsArchived { get; init; }

    public double? PackSize { get; init; }

    public double? MinOrder { get; init; }

    public double? MaxStock { get; init; }

    public double? OrderCost { get; init; }

    /// <summary>The periods in which a unit can be sold, from its arrival on. Null for goods that keep.</summary>
    public int? ShelfLife { get; init; }

    /// <summary>The shelf life as it was given.</summary>
    public Duration? StatedShelfLife { get; init; }

    /// <summary>For each unit thrown away; null for the default.</summary>
    public double? WasteCost { get; init; }

    /// <summary>The share of customers who take the oldest unit; null for the default.</summary>
    public double? FifoShare { get; init; }

    /// <summary>The least number of periods from one review to the next.</summary>
    public int? ReviewPeriod { get; init; }

    /// <summary>The review period as it was given, where that was not in whole periods.</summary>
    public Duration? StatedReviewPeriod { get; init; }

    public OrderDays OrderDays { get; init; }

    /// <summary>The code of the SKU at this location whose sales, stock and orders this one takes over.</summary>
    public string? Replaces { get; init; }

    /// <summary>The code of the SKU that has taken this one over, and to which its rows now go.</summary>
    public string? ReplacedBy { get; init; }

    /// <summary>The code of the SKU at this location whose demand it borrows while it is new.</summary>
    public string? Like { get; init; }

    /// <summary>For continuous review: the distribution to fit to what one customer takes.</summary>
    public SizeKind? OrderSize { get; init; }

    public Rejection? Rejection { get; init; }

    /// <summary>The cost or target, if the item's goal is of this kind.</summary>
    public double? Goal(GoalKind kind) => GoalKind == kind ? GoalValue : null;

    /// <summary>Whether its supplier takes orders on the weekday of a daily period.</summary>
    public bool OrdersOn(Period day) =>
        OrderDays == OrderDays.Any || OrderDays.HasFlag((OrderDays)(1 << PeriodCalendar.Weekday(day)));

    public bool HasServiceTarget() => GoalKind is GoalKind.FillRate or GoalKind.NonStockout;

    public bool TakesBackorders() => GoalKind == GoalKind.BackorderCost;

    public bool ReviewsContinuously() => Policy == NamedPolicy.ContinuousReview;

    public NamedPolicy PolicyOrDefault()
    {
        if (Policy is not null)
            return Policy;
        if (TakesBackorders())
            return NamedPolicy.DefaultForBackorders;
        return ShelfLife is null ? NamedPolicy.Fp3 : NamedPolicy.Fresh;
    }

    /// <summary>What a unit short weighs against a unit held for a period. A service target implies one.</summary>
    public double CostRatio()
    {
        double ratio = HasServiceTarget() ? GoalValue / (1 - GoalValue) : GoalValue / this.WeightOfStock();
        return Math.Clamp(ratio, LeastCostRatio, GreatestCostRatio);
    }

    /// <summary>The chance of no stock-out at which a newsvendor with this cost ratio would aim.</summary>
    public double CriticalRatio() => CostRatio() / (1 + CostRatio());

    public double Eoq(double demandPerPeriod) => OrderRules.Eoq(OrderCost ?? 0, this.WeightOfStock(), demandPerPeriod);

    public OrderRules Rules() => new(AsRule(PackSize), AsRule(MinOrder), MaxStock ?? 0);

    /// <summary>The whole units that still fit under the shelf's limit, given the stock on hand and on order.</summary>
    public double RoomAbove(double position) =>
        MaxStock is { } limit ? Math.Floor(limit - position) : double.PositiveInfinity;

    /// <summary>
    /// Whether the order sizes need a tally of the periods' totals, beyond the fit's mean and variance.
    /// </summary>
    public bool TalliesSizes() => ReviewsContinuously() && OrderSize is SizeKind.NegativeBinomial or SizeKind.Empirical;

    // Where units are whole, a pack or a minimum of one restricts nothing.
    private double AsRule(double? quantity) => quantity is { } units && (Divisible || units > 1) ? units : 0;
}
