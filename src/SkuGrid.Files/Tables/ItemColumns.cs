using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>The columns of items.csv.</summary>
internal static class ItemColumns
{
    public static readonly Column LeadTime = new(
        "lead_time",
        "lead_time_periods lead",
        likely: "supplier_lead_time delivery_lead_time delivery_time lieferzeit levertijd délai plazo"
    );
    public static readonly Column LeadTimeSd = new("lead_time_sd");
    public static readonly Column Days = new("order_days");
    public static readonly Column Size = new("size");
    public static readonly Column ReviewPeriod = new("review_period");
    public static readonly Column ShelfLife = new("shelf_life");
    public static readonly Column Group = new("group", "category product_group");

    /// <summary>One entry for each column, in the order in which a row's cells are checked.</summary>
    public static readonly ItemColumn[] All =
    [
        ItemColumn.Required(
            LeadTime,
            RequiredSettings.LeadTime,
            set: (item, value) => item.WithLeadTime(value) with { LeadTimeIsDefault = false },
            read: ItemCells.LeadTime
        ),
        ItemColumn.Required(
            new("holding_rate"),
            RequiredSettings.HoldingCost,
            set: (item, value) => item with { HoldingRate = value },
            read: ItemCells.Rate
        ),
        // After the rate, so that it holds where a row has both.
        ItemColumn.Required(
            new("holding_cost", "holding carrying_cost"),
            RequiredSettings.HoldingCost,
            set: (item, value) => item with { HoldingCost = value, HoldingRate = null },
            read: ItemCells.NotNegative
        ),
        ItemColumn.Goal(
            new("lost_sale_cost", "lost_sales_cost shortage_cost stockout_cost penalty"),
            GoalKind.LostSaleCost,
            read: ItemCells.Positive
        ),
        ItemColumn.Goal(new("fill_rate", "target_fill_rate"), GoalKind.FillRate, read: ItemCells.Share),
        ItemColumn.Goal(new("non_stockout", "cycle_service_level"), GoalKind.NonStockout, read: ItemCells.Share),
        ItemColumn.Goal(new("backorder_cost", "backlog_cost"), GoalKind.BackorderCost, read: ItemCells.Positive),
        ItemColumn.OptionalNumber(
            new("pack_size", "case_size case_pack order_multiple"),
            set: (item, value) => item with { PackSize = value },
            read: ItemCells.Positive
        ),
        ItemColumn.OptionalNumber(
            new("min_order", "minimum_order min_order_quantity moq"),
            set: (item, value) => item with { MinOrder = value },
            read: ItemCells.NotNegative
        ),
        ItemColumn.OptionalNumber(
            new("max_stock", "maximum_stock shelf_capacity"),
            set: (item, value) => item with { MaxStock = value },
            read: ItemCells.Positive
        ),
        ItemColumn.OptionalNumber(
            new("order_cost", "ordering_cost fixed_order_cost"),
            set: (item, value) => item with { OrderCost = value },
            read: ItemCells.NotNegative
        ),
        ItemColumn.OptionalNumber(
            ReviewPeriod,
            set: (item, value) => item.WithReviewPeriod(value),
            read: ItemCells.ReviewPeriod
        ),
        ItemColumn.OptionalNumber(
            new("policy_parameter"),
            set: (item, value) => item with { PolicyParameter = value },
            read: ItemCells.NotNegative
        ),
        ItemColumn.Optional(
            Days,
            set: (item, value) => item with { OrderDays = value, OrderDaysAreDefault = false },
            read: ItemCells.Days
        ),
        ItemColumn.Optional(
            new("order_size"),
            set: (item, value) => item with { OrderSize = value },
            read: ItemCells.Choice<SizeKind>
        ),
        ItemColumn.Optional(
            new("rejection"),
            set: (item, value) => item with { Rejection = value },
            read: ItemCells.Choice<Rejection>
        ),
        ItemColumn.Optional(new("policy"), set: (item, value) => item with { Policy = value }, read: ItemCells.Policy),
        ItemColumn.Optional(Group, set: (item, value) => item with { Group = value }, read: ItemCells.Text),
        ItemColumn.Optional(
            Columns.Supplier,
            set: (item, value) => item with { Supplier = value },
            read: ItemCells.Text
        ),
        ItemColumn.Optional(
            new("divisible"),
            set: (item, value) => item with { Divisible = value },
            read: ItemCells.NoIfEmpty
        ),
        ItemColumn.Optional(
            new("active"),
            set: (item, value) => item with { Active = value },
            read: ItemCells.YesIfEmpty
        ),
        ItemColumn.Optional(
            Columns.ProductName,
            set: (item, value) => item with { Name = value },
            read: ItemCells.Label
        ),
        ItemColumn.Optional(
            Columns.UnitCost,
            set: (item, value) => item with { UnitCost = value },
            read: ItemCells.Money
        ),
        ItemColumn.Optional(
            Columns.Price,
            set: (item, value) => item with { Price = value, PriceIsFromSales = false },
            read: ItemCells.Money
        ),
        ItemColumn.Optional(
            new("replaces"),
            set: (item, value) => item with { Replaces = value },
            read: ItemCells.Code
        ),
        ItemColumn.Optional(new("like"), set: (item, value) => item with { Like = value }, read: ItemCells.Code),
        ItemColumn.OptionalNumber(
            LeadTimeSd,
            set: (item, value) => item with { LeadTimeSd = value },
            read: ItemCells.LeadTime
        ),
        ItemColumn.Optional(
            new("supplier_code", "supplier_sku vendor_sku"),
            set: (item, value) => item with { SupplierCode = value },
            read: ItemCells.Label
        ),
        ItemColumn.Optional(Size, set: (item, value) => item with { Size = value }, read: ItemCells.Size),
        ItemColumn.Optional(ShelfLife, set: (item, value) => item.WithShelfLife(value), read: ItemCells.ShelfLife),
        ItemColumn.OptionalNumber(
            new("waste_cost"),
            set: (item, value) => item with { WasteCost = value },
            read: ItemCells.NotNegative
        ),
        ItemColumn.OptionalNumber(
            new("fifo_share"),
            set: (item, value) => item with { FifoShare = value },
            read: ItemCells.ShareOrAll
        ),
    ];
}
