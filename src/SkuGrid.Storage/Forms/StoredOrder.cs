using MessagePack;
using SkuGrid.Planning.Explaining;

namespace SkuGrid.Storage;

/// <summary>The stored form of an <see cref="Order"/>.</summary>
[MessagePackObject]
internal sealed record StoredOrder
{
    [Key(0)]
    public required DateOnly Date { get; init; }

    [Key(1)]
    public required string Sku { get; init; }

    [Key(2)]
    public required string Location { get; init; }

    [Key(3)]
    public required double Quantity { get; init; }

    [Key(4)]
    public required DateOnly Due { get; init; }

    [Key(5)]
    public required string Policy { get; init; }

    [Key(6)]
    public double OnHand { get; init; }

    [Key(7)]
    public double InTransit { get; init; }

    [Key(8)]
    public double Forecast { get; init; }

    [Key(9)]
    public double ForecastSd { get; init; }

    [Key(10)]
    public double LeadTimeDemand { get; init; }

    [Key(11)]
    public double ProjectedStock { get; init; }

    [Key(12)]
    public double Target { get; init; }

    [Key(13)]
    public double StockoutChance { get; init; }

    [Key(14)]
    public string? Supplier { get; init; }

    [Key(15)]
    public int? Cover { get; init; }

    [Key(16)]
    public double? Need { get; init; }

    [Key(17)]
    public string? Rounding { get; init; }

    [Key(18)]
    public string? Pause { get; init; }

    [Key(19)]
    public string? InsteadOf { get; init; }

    [Key(20)]
    public double? Overdue { get; init; }

    [Key(21)]
    public double? GivenUp { get; init; }

    [Key(22)]
    public double? Proposed { get; init; }

    [Key(23)]
    public DateTimeOffset? OverriddenAt { get; init; }

    [Key(24)]
    public double Sold { get; init; }

    [Key(25)]
    public double Lost { get; init; }

    [Key(26)]
    public string? Alert { get; init; }

    [Key(27)]
    public double? AtStake { get; init; }

    [Key(28)]
    public string? Name { get; init; }

    [Key(29)]
    public double? UnitCost { get; init; }

    [Key(30)]
    public string? Doubts { get; init; }

    [Key(31)]
    public double? UsualSales { get; init; }

    [Key(32)]
    public string? Lifts { get; init; }

    [Key(33)]
    public int? Account { get; init; }

    [Key(34)]
    public string? SupplierCode { get; init; }

    [Key(35)]
    public double? PackSize { get; init; }

    [Key(36)]
    public double? Size { get; init; }

    [Key(37)]
    public double? Alone { get; init; }

    [Key(38)]
    public string? Adjustment { get; init; }

    [Key(39)]
    public int? Cycle { get; init; }

    [Key(40)]
    public double? MeanLeadTime { get; init; }

    [Key(41)]
    public int? LongLeadTime { get; init; }

    [Key(42)]
    public double? Cancelled { get; init; }

    [Key(43)]
    public double? ExpectedWaste { get; init; }

    [Key(44)]
    public double? Expiring { get; init; }

    [Key(45)]
    public double? ExpiringBeforeDue { get; init; }

    [Key(46)]
    public DateOnly? ExpiringAfter { get; init; }

    [Key(47)]
    public double? Wasted { get; init; }

    [Key(48)]
    public int? ShelfLife { get; init; }

    [Key(49)]
    public int? Unchecked { get; init; }

    [Key(50)]
    public double? DemandRate { get; init; }

    [Key(51)]
    public double? ForecastNow { get; init; }

    [Key(52)]
    public double? ForecastOfSold { get; init; }

    [Key(53)]
    public int? Idle { get; init; }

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
            Account = order.Account,
            SupplierCode = order.SupplierCode,
            PackSize = order.PackSize,
            Size = order.Size,
            Alone = order.Alone,
            Adjustment = StoredNames.Adjustments.NameOrNull(order.Adjustment),
            Cycle = order.Cycle,
            MeanLeadTime = order.MeanLeadTime,
            LongLeadTime = order.LongLeadTime,
            Cancelled = order.Cancelled,
            ExpectedWaste = order.ExpectedWaste,
            Expiring = order.Expiring,
            ExpiringBeforeDue = order.ExpiringBeforeDue,
            ExpiringAfter = order.ExpiringAfter,
            Wasted = order.Wasted,
            ShelfLife = order.ShelfLife,
            Unchecked = order.Unchecked,
            DemandRate = order.DemandRate,
            ForecastNow = order.ForecastNow,
            ForecastOfSold = order.ForecastOfSold,
            Idle = order.Idle,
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
            Account = Account,
            SupplierCode = SupplierCode,
            PackSize = PackSize,
            Size = Size,
            Alone = Alone,
            Adjustment = StoredNames.Adjustments.MemberOrNull(Adjustment),
            Cycle = Cycle,
            MeanLeadTime = MeanLeadTime,
            LongLeadTime = LongLeadTime,
            Cancelled = Cancelled,
            ExpectedWaste = ExpectedWaste,
            Expiring = Expiring,
            ExpiringBeforeDue = ExpiringBeforeDue,
            ExpiringAfter = ExpiringAfter,
            Wasted = Wasted,
            ShelfLife = ShelfLife,
            Unchecked = Unchecked,
            DemandRate = DemandRate,
            ForecastNow = ForecastNow,
            ForecastOfSold = ForecastOfSold,
            Idle = Idle,
        };
}
