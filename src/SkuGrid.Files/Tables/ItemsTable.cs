using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>
/// Reads items.csv. An absent column leaves a setting as it is; an empty cell resets an optional one.
/// </summary>
internal static class ItemsTable
{
    /// <summary>One entry for each column, in the order in which a row's cells are checked.</summary>
    private static readonly ItemColumn[] Columns =
    [
        ItemColumn.Required(
            new("lead_time", "lead_time_periods", "lead"),
            RequiredSettings.LeadTime,
            set: (item, value) => item with { LeadTime = value },
            read: ItemCells.LeadTime
        ),
        ItemColumn.Required(
            new("holding_cost", "holding", "carrying_cost"),
            RequiredSettings.HoldingCost,
            set: (item, value) => item with { HoldingCost = value },
            read: ItemCells.Positive
        ),
        ItemColumn.Goal(
            new("lost_sale_cost", "lost_sales_cost", "shortage_cost", "stockout_cost", "penalty"),
            GoalKind.LostSaleCost,
            read: ItemCells.Positive
        ),
        ItemColumn.Goal(new("fill_rate", "target_fill_rate"), GoalKind.FillRate, read: ItemCells.Share),
        ItemColumn.Goal(new("non_stockout", "cycle_service_level"), GoalKind.NonStockout, read: ItemCells.Share),
        ItemColumn.Goal(new("backorder_cost", "backlog_cost"), GoalKind.BackorderCost, read: ItemCells.Positive),
        ItemColumn.OptionalNumber(
            new("pack_size", "case_size", "case_pack", "order_multiple"),
            set: (item, value) => item with { PackSize = value },
            read: ItemCells.Positive
        ),
        ItemColumn.OptionalNumber(
            new("min_order", "minimum_order", "min_order_quantity", "moq"),
            set: (item, value) => item with { MinOrder = value },
            read: ItemCells.NotNegative
        ),
        ItemColumn.OptionalNumber(
            new("max_stock", "maximum_stock", "shelf_capacity"),
            set: (item, value) => item with { MaxStock = value },
            read: ItemCells.Positive
        ),
        ItemColumn.OptionalNumber(
            new("order_cost", "ordering_cost", "fixed_order_cost"),
            set: (item, value) => item with { OrderCost = value },
            read: ItemCells.NotNegative
        ),
        ItemColumn.OptionalNumber(
            new("review_period"),
            set: (item, value) => item with { ReviewPeriod = value },
            read: ItemCells.ReviewPeriod
        ),
        ItemColumn.OptionalNumber(
            new("policy_parameter"),
            set: (item, value) => item with { PolicyParameter = value },
            read: ItemCells.NotNegative
        ),
        ItemColumn.Optional(
            new("order_days"),
            set: (item, value) => item with { OrderDays = value },
            read: ReadOrderDays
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
        ItemColumn.Optional(
            new("group", "category", "product_group"),
            set: (item, value) => item with { Group = value },
            read: ItemCells.Text
        ),
        ItemColumn.Optional(
            Column.Supplier,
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
    ];

    public static void Read(RowReader row)
    {
        List<PresentColumn> present = FindColumns(row);
        WarnOfUnusedColumns(row);

        Dictionary<SkuId, int> lineOf = [];
        row.ForEachRow(id =>
        {
            if (!lineOf.TryAdd(id, row.Table.Line))
                throw row.Refuse(row.Header.KeyColumn, $"'{id}' is already on line {lineOf[id]}.");
            row.Input.Items.Add(ReadChange(row, id, present));
        });
    }

    private static List<PresentColumn> FindColumns(RowReader row)
    {
        List<PresentColumn> present = [];
        foreach (ItemColumn column in Columns)
        {
            int at = row.Header.Find(column.Column);
            if (at == TableHeader.Absent)
                continue;
            if (column.IsNumeric)
                row.DeclareNumbers(at);
            present.Add(new(column, at));
        }

        return present;
    }

    private static void WarnOfUnusedColumns(RowReader row)
    {
        string[] unused = [.. row.Header.UnclaimedNames().Take(TableHeader.MostNamesShown)];
        if (unused.Length > 0)
            row.Input.Warnings.Add($"{row.Table.Name}: these columns are not used: {string.Join(", ", unused)}.");
    }

    private static ItemChange ReadChange(RowReader row, SkuId id, List<PresentColumn> present)
    {
        RequiredSettings given = RequiredSettings.None;
        List<Func<Item, Item>> edits = [];
        foreach ((ItemColumn column, int at) in present)
        {
            bool staysAsItIs = row.Table.Omits(at) || (column.IsRequired && row.IsEmpty(at));
            if (staysAsItIs)
                continue;

            // Only the goal has several columns that fill it.
            bool isAlreadyGiven = (given & column.Fills) != RequiredSettings.None;
            if (isAlreadyGiven)
                throw row.Refuse(at, "give only one of lost_sale_cost, fill_rate, non_stockout and backorder_cost.");

            given |= column.Fills;
            edits.Add(column.ReadEdit(row, at));
        }

        return new(id, row.Place, given, item => Apply(edits, item));
    }

    private static Item Apply(List<Func<Item, Item>> edits, Item item)
    {
        foreach (Func<Item, Item> edit in edits)
            item = edit(item);
        return item;
    }

    private static OrderDays ReadOrderDays(RowReader row, int at)
    {
        string text = Whitespace.Plain(row.Text(at));
        return OrderDaysText.Parse(text, refuse: cause => row.Refuse(at, cause));
    }

    /// <summary>A column that the table has, and its position.</summary>
    private readonly record struct PresentColumn(ItemColumn Column, int At);
}
