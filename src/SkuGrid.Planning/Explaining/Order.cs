using SkuGrid.Inventory.Ordering;
using SkuGrid.Planning.Items;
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

    /// <summary>What the policy ordered, whether or not a planner has changed it.</summary>
    public double PolicyQuantity() => Proposed ?? Quantity;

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
    public double Shortage() => Math.Max(-ProjectedStock, ProjectedStock + LeadTimeDemand - OnHand - InTransit);

    /// <summary>The periods from this order until a later one can arrive.</summary>
    public int Horizon(PeriodCalendar calendar) => calendar.PeriodOf(Due) - calendar.PeriodOf(Date) + (Cover ?? 1);

    public SkuId Id() => new(Sku, Location);
}
