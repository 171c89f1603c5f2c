using SkuGrid.Planning.Explaining;

namespace SkuGrid.Storage;

/// <summary>The stored form of an <see cref="Order"/>.</summary>
internal sealed record StoredOrder
{
    public required DateOnly Date { get; init; }

    public required string Sku { get; init; }

    public required string Location { get; init; }

    public required double Quantity { get; init; }

    public required DateOnly Due { get; init; }

    public required string Policy { get; init; }

    public double OnHand { get; init; }

    public double InTransit { get; init; }

    public double Forecast { get; init; }

    public double ForecastSd { get; init; }

    public double LeadTimeDemand { get; init; }

    public double ProjectedStock { get; init; }

    public double Target { get; init; }

    public double StockoutChance { get; init; }

    public string? Supplier { get; init; }

    public int? Cover { get; init; }

    public double? Need { get; init; }

    public string? Rounding { get; init; }

    public string? Pause { get; init; }

    public string? InsteadOf { get; init; }

    public double? Overdue { get; init; }

    public double? GivenUp { get; init; }

    public double? Proposed { get; init; }

    public DateTimeOffset? OverriddenAt { get; init; }

    public double Sold { get; init; }

    public double Lost { get; init; }

    public string? Alert { get; init; }

    public double? AtStake { get; init; }

    public string? Name { get; init; }

    public double? UnitCost { get; init; }

    public string? Doubts { get; init; }

    public double? UsualSales { get; init; }

    public string? Lifts { get; init; }

    public static StoredOrder Of(Order order) =>
        new()
        {
            Date = order.Date,
            Sku = order.Sku,
            Location = order.Location,
            Quantity = order.Quantity,
            Due = order.Due,
            Policy = order.Policy,
            OnHand = order.OnHand,
            InTransit = order.InTransit,
            Forecast = order.Forecast,
            ForecastSd = order.ForecastSd,
            LeadTimeDemand = order.LeadTimeDemand,
            ProjectedStock = order.ProjectedStock,
            Target = order.Target,
            StockoutChance = order.StockoutChance,
            Supplier = order.Supplier,
            Cover = order.Cover,
            Need = order.Need,
            Rounding = StoredNames.Roundings.NameOrNull(order.Rounding),
            Pause = StoredNames.Pauses.NameOrNull(order.Pause),
            InsteadOf = order.InsteadOf,
            Overdue = order.Overdue,
            GivenUp = order.GivenUp,
            Proposed = order.Proposed,
            OverriddenAt = order.OverriddenAt,
            Sold = order.Sold,
            Lost = order.Lost,
            Alert = StoredNames.Alerts.NameOrNull(order.Alert),
            AtStake = order.AtStake,
            Name = order.Name,
            UnitCost = order.UnitCost,
            Doubts = order.Doubts,
            UsualSales = order.UsualSales,
            Lifts = order.Lifts,
        };

    public Order ToOrder() =>
        new()
        {
            Date = Date,
            Sku = Sku,
            Location = Location,
            Quantity = Quantity,
            Due = Due,
            Policy = Policy,
            OnHand = OnHand,
            InTransit = InTransit,
            Forecast = Forecast,
            ForecastSd = ForecastSd,
            LeadTimeDemand = LeadTimeDemand,
            ProjectedStock = ProjectedStock,
            Target = Target,
            StockoutChance = StockoutChance,
            Supplier = Supplier,
            Cover = Cover,
            Need = Need,
            Rounding = StoredNames.Roundings.MemberOrNull(Rounding),
            Pause = StoredNames.Pauses.MemberOrNull(Pause),
            InsteadOf = InsteadOf,
            Overdue = Overdue,
            GivenUp = GivenUp,
            Proposed = Proposed,
            OverriddenAt = OverriddenAt,
            Sold = Sold,
            Lost = Lost,
            Alert = StoredNames.Alerts.MemberOrNull(Alert),
            AtStake = AtStake,
            Name = Name,
            UnitCost = UnitCost,
            Doubts = Doubts,
            UsualSales = UsualSales,
            Lifts = Lifts,
        };
}
