using System.Globalization;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Web;

// The shapes that the OpenAPI document shows for JSON input. The table reader does the reading.
internal sealed record ItemRow(
    string Sku,
    string? Location = null,
    int? LeadTime = null,
    double? HoldingCost = null,
    double? LostSaleCost = null,
    double? FillRate = null,
    double? NonStockout = null,
    string? Policy = null,
    string? Group = null,
    string? Supplier = null,
    bool? Divisible = null,
    bool? Active = null,
    double? BackorderCost = null,
    double? PolicyParameter = null,
    double? PackSize = null,
    double? MinOrder = null,
    double? MaxStock = null,
    double? OrderCost = null,
    int? ReviewPeriod = null,
    string? OrderDays = null,
    SizeKind? OrderSize = null,
    Rejection? Rejection = null,
    string? Name = null,
    double? UnitCost = null,
    double? Price = null,
    double? HoldingRate = null,
    string? Replaces = null,
    string? Like = null,
    string? SupplierCode = null,
    double? Size = null,
    string? LeadTimeSd = null,
    string? ShelfLife = null,
    double? WasteCost = null,
    double? FifoShare = null
)
{
    public static ItemRow Of(Item item) =>
        new(
            item.Id.Sku,
            item.Id.Location,
            item.LeadTime,
            item.HoldingCost,
            item.Goal(GoalKind.LostSaleCost),
            item.Goal(GoalKind.FillRate),
            item.Goal(GoalKind.NonStockout),
            item.PolicyOrDefault().Name,
            item.Group,
            item.Supplier,
            item.Divisible,
            item.Active,
            item.Goal(GoalKind.BackorderCost),
            item.PolicyParameter,
            item.PackSize,
            item.MinOrder,
            item.MaxStock,
            item.OrderCost,
            item.ReviewPeriod,
            OrderDaysText(item.OrderDays),
            item.OrderSize,
            item.Rejection,
            item.Name.Length > 0 ? item.Name : null,
            item.UnitCost,
            item.Price,
            item.LacksHoldingCost() ? null : item.HoldingRate,
            item.Replaces,
            item.Like,
            item.SupplierCode.Length > 0 ? item.SupplierCode : null,
            item.Size,
            item.LeadTimeSd?.ToString(),
            ShelfLifeText(item),
            item.WasteCost,
            item.FifoShare
        );

    public static string? ShelfLifeText(Item item) =>
        item.StatedShelfLife?.ToString() ?? item.ShelfLife?.ToString(CultureInfo.InvariantCulture);

    /// <summary>The days as <c>items.csv</c> takes them, such as <c>Mon Thu</c>; null for any day.</summary>
    public static string? OrderDaysText(OrderDays days) =>
        days == Planning.Items.OrderDays.Any ? null : days.ToString().Replace(",", "", StringComparison.Ordinal);
}

internal sealed record SupplierRow(
    string Supplier,
    string? Location = null,
    string? LeadTime = null,
    string? LeadTimeSd = null,
    string? OrderDays = null,
    double? DeliveryCost = null,
    double? MinValue = null,
    double? FreeOver = null,
    double? TruckSize = null,
    int? MaxTrucks = null,
    bool? Approve = null
)
{
    public static SupplierRow Of(Supplier supplier) =>
        new(
            supplier.Account.Supplier,
            supplier.Account.Location,
            supplier.LeadTime?.ToString(),
            supplier.LeadTimeSd?.ToString(),
            ItemRow.OrderDaysText(supplier.OrderDays ?? default),
            supplier.DeliveryCost,
            supplier.MinValue,
            supplier.FreeOver,
            supplier.TruckSize,
            supplier.MaxTrucks,
            supplier.Approve
        );
}

internal sealed record OverrideRow(DateOnly Date, string Sku, double? Quantity, string? Location = null);

internal sealed record ClosureRow(DateOnly From, DateOnly? To = null, string? Supplier = null);

internal sealed record PromotionRow(
    string Sku,
    string? Location = null,
    DateOnly? Date = null,
    DateOnly? From = null,
    DateOnly? To = null,
    double? Price = null,
    string? Promotion = null
);

internal sealed record EventRow(DateOnly Date, string Name, string? Location = null);

internal sealed record SalesRow(
    DateOnly Date,
    string Sku,
    double Quantity,
    string? Location = null,
    bool? InStock = null,
    string? Time = null,
    string? Receipt = null
);

internal sealed record InStockRow(DateOnly Date, string Sku, bool InStock, string? Location = null);

internal sealed record CountRow(
    string Sku,
    double OnHand,
    string? Location = null,
    double? Incoming = null,
    DateOnly? Expires = null
);

internal sealed record WasteRow(DateOnly Date, string Sku, double Quantity, string? Location = null);

internal sealed record ReceiptRow(
    DateOnly Date,
    string Sku,
    double Quantity,
    string? Location = null,
    string? PurchaseOrder = null,
    DateOnly? Ordered = null
);

internal sealed record OpenOrderRow(
    string Sku,
    double Quantity,
    DateOnly Due,
    string? Location = null,
    string? PurchaseOrder = null
);

internal sealed record ForecastRow(DateOnly Date, string Sku, double Mean, double? Sd = null, string? Location = null);
