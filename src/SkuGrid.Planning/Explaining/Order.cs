using SkuGrid.Inventory.Joint;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Explaining;

/// <summary>
/// One SKU's order for one period, with the figures that explain it. Quantities are in units. It is what files and the
/// API show, so it has dates and names where the steps have periods and policies.
/// </summary>
internal sealed record Order
{
    private const int MoneyDecimals = 2;

    public required DateOnly Date { get; init; }

    public required string Sku { get; init; }

    public required string Location { get; init; }

    public required double Quantity { get; init; }

    public required DateOnly Due { get; init; }

    public required string Policy { get; init; }

    /// <summary>Stock at the end of the previous period.</summary>
    public double OnHand { get; init; }

    /// <summary>Earlier orders that arrive before or with this one.</summary>
    public double InTransit { get; init; }

    /// <summary>Expected demand from the arrival until a later order can arrive.</summary>
    public double Forecast { get; init; }

    /// <summary>The standard deviation of that demand.</summary>
    public double ForecastSd { get; init; }

    /// <summary>Expected demand from now until the period of arrival begins.</summary>
    public double LeadTimeDemand { get; init; }

    /// <summary>Expected stock when this order arrives, without it.</summary>
    public double ProjectedStock { get; init; }

    /// <summary>The policy's parameter: a probability for FP3, otherwise a level.</summary>
    public double Target { get; init; }

    /// <summary>The chance of a shortage before a later order can arrive, with the policy's quantity.</summary>
    public double StockoutChance { get; init; }

    public string? Supplier { get; init; }

    /// <summary>The periods that the order must last, where that is more than one.</summary>
    public int? Cover { get; init; }

    /// <summary>What the policy asked for, where a rule made the order differ.</summary>
    public double? Need { get; init; }

    /// <summary>That rule.</summary>
    public Rounding? Rounding { get; init; }

    /// <summary>Why nothing could be ordered, if so.</summary>
    public Pause? Pause { get; init; }

    /// <summary>The item's own policy, where it could not hold the problem and another stood in.</summary>
    public string? InsteadOf { get; init; }

    /// <summary>The part of <see cref="InTransit"/> that should have arrived already.</summary>
    public double? Overdue { get; init; }

    /// <summary>Overdue units that are no longer expected from this period on.</summary>
    public double? GivenUp { get; init; }

    /// <summary>The policy's quantity, where a planner has overridden it.</summary>
    public double? Proposed { get; init; }

    public DateTimeOffset? OverriddenAt { get; init; }

    /// <summary>Sales of the period before.</summary>
    public double Sold { get; init; }

    /// <summary>The demand that the period before is thought to have lost.</summary>
    public double Lost { get; init; }

    /// <summary>What most needs a planner's attention, if anything does.</summary>
    public Alert? Alert { get; init; }

    /// <summary>The money that rides on the alert.</summary>
    public double? AtStake { get; init; }

    /// <summary>What the shop calls the product.</summary>
    public string? Name { get; init; }

    public double? UnitCost { get; init; }

    /// <summary>What the order costs, where the unit cost is known.</summary>
    public double? Value => UnitCost is { } cost ? Math.Round(Quantity * cost, MoneyDecimals) : null;

    /// <summary>Why the data behind this order may be wrong, in words.</summary>
    public string? Doubts { get; init; }

    /// <summary>What is usually sold in a period, where this order is far above it.</summary>
    public double? UsualSales { get; init; }

    /// <summary>The promotions, prices and events that move the forecast, in words.</summary>
    public string? Lifts { get; init; }

    /// <summary>The number of the purchase order that it is a line of, if its quantity is above 0.</summary>
    public string? PurchaseOrder =>
        Quantity > 0 && Account is { } account ? new PurchaseNumber(Date, account).ToString() : null;

    /// <summary>The number of its supplier and location, which ends that of the purchase order.</summary>
    public int? Account { get; init; }

    /// <summary>What the supplier calls the product.</summary>
    public string? SupplierCode { get; init; }

    public double? PackSize { get; init; }

    /// <summary>The room that a unit takes in a truck, where that is not 1.</summary>
    public double? Size { get; init; }

    /// <summary>What the policy would have ordered by itself, where the supplier's whole order has made that differ.</summary>
    public double? Alone { get; init; }

    /// <summary>Why.</summary>
    public Adjustment? Adjustment { get; init; }

    /// <summary>The periods until the supplier's next order is expected, where the line was changed to suit them.</summary>
    public int? Cycle { get; init; }

    /// <summary>The periods that deliveries take on average, where that is uncertain or not as stated.</summary>
    public double? MeanLeadTime { get; init; }

    /// <summary>The periods within which nine in ten come.</summary>
    public int? LongLeadTime { get; init; }

    /// <summary>The units that were on its purchase order when that was cancelled, or lapsed as a draft.</summary>
    public double? Cancelled { get; init; }

    /// <summary>The periods in which a unit can be sold, where that is under a year.</summary>
    public int? ShelfLife { get; init; }

    /// <summary>The periods since fresh goods were counted or their waste was reported, where that is too long ago.</summary>
    public int? Unchecked { get; init; }

    /// <summary>For goods with a shelf life: the units of this order that are expected to be thrown away.</summary>
    public double? ExpectedWaste { get; init; }

    /// <summary>The units on hand and in transit that are expected to expire unsold.</summary>
    public double? Expiring { get; init; }

    /// <summary>The part of those that expires before this order arrives.</summary>
    public double? ExpiringBeforeDue { get; init; }

    /// <summary>The last day of the lot of which most will expire.</summary>
    public DateOnly? ExpiringAfter { get; init; }

    /// <summary>The units that left the books as waste in the period before.</summary>
    public double? Wasted { get; init; }

    /// <summary>The demand of an ordinary period, without season, weekday or promotion.</summary>
    public double? DemandRate { get; init; }

    /// <summary>Expected demand in the order's own period.</summary>
    public double? ForecastNow { get; init; }

    /// <summary>What the plan before expected of the period of <see cref="Sold"/>, where the two can be compared.</summary>
    public double? ForecastOfSold { get; init; }

    /// <summary>The periods of trade since the last sale, if any.</summary>
    public int? Idle { get; init; }

    /// <summary>The order while its supplier's has still to be settled. Until then it is of nothing.</summary>
    public Order Unsettled() => this with { Quantity = 0, Alone = Quantity > 0 ? Quantity : null };

    /// <summary>An unsettled order as its supplier's has settled it.</summary>
    public Order With(SettledLine line)
    {
        const int ChanceDecimals = 5;
        const int QuantityDecimals = 3;
        bool outlastsLife = line.Cycle > ShelfLife;
        if (line.Adjustment is null && !outlastsLife)
            return this with { Quantity = line.Quantity, Alone = null };
        if (line.Adjustment is null)
        {
            return this with
            {
                Quantity = line.Quantity,
                Alone = null,
                Cycle = line.Cycle,
                StockoutChance = Math.Round(line.StockoutChance, ChanceDecimals),
            };
        }
        return this with
        {
            Quantity = line.Quantity,
            Alone = Alone ?? 0,
            Adjustment = line.Adjustment,
            Cycle = line.Cycle,
            ExpectedWaste = line.Waste is { } waste ? Math.Round(waste, QuantityDecimals) : ExpectedWaste,
            StockoutChance = Math.Round(line.StockoutChance, ChanceDecimals),
        };
    }

    /// <summary>What SkuGrid ordered, whether or not a planner has changed it.</summary>
    public double PolicyQuantity() => Proposed ?? Cancelled ?? Quantity;

    /// <summary>The order with a planner's quantity or, given null, with the policy's again.</summary>
    public Order With(Override? own)
    {
        double proposed = PolicyQuantity();
        if (own is null || own.Quantity == proposed)
            return this with { Quantity = proposed, Proposed = null, OverriddenAt = null };
        return this with { Quantity = own.Quantity, Proposed = proposed, OverriddenAt = own.At };
    }

    /// <summary>
    /// Expected demand that finds no stock before the order arrives: what the projected stock does not account for, or
    /// the backlog.
    /// </summary>
    public double Shortage()
    {
        double sellable = OnHand + InTransit - (ExpiringBeforeDue ?? 0);
        return Math.Max(-ProjectedStock, ProjectedStock + LeadTimeDemand - sellable);
    }

    /// <summary>Whether more will expire than fresh goods lose in the ordinary course of things.</summary>
    public bool HasMuchExpiring()
    {
        const double NotableShare = 0.25;
        double supply = OnHand + InTransit;
        return Expiring >= Math.Max(NotableShare * supply, Math.Min(1, supply / 2));
    }

    /// <summary>The periods from this order until a later one can arrive.</summary>
    public int Horizon(PeriodCalendar calendar) => calendar.PeriodOf(Due) - calendar.PeriodOf(Date) + (Cover ?? 1);

    /// <summary>What it adds to its supplier's order.</summary>
    public Load Load() => Quantity * new Load(UnitCost ?? 0, Size ?? 1);

    public SkuId Id() => new(Sku, Location);
}
