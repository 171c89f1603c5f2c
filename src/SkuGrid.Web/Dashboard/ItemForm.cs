using SkuGrid.Files;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard;

/// <summary>A SKU's settings as the text of a form, under the names of their columns.</summary>
internal static class ItemForm
{
    // A holding cost that follows from a yearly rate has no end of decimals.
    private const int CostDecimals = 6;
    private const double SmallCost = 1e-4;

    /// <summary>In the order of <see cref="GoalKind"/>.</summary>
    public static readonly FieldOption[] Goals =
    [
        new("lost_sale_cost", "Cost of a lost sale"),
        new("fill_rate", "Fill rate"),
        new("non_stockout", "Periods without a stock-out"),
        new("backorder_cost", "Cost of a backorder"),
    ];

    public static readonly FieldOption[] YesOrNo = [new("yes", "Yes"), new("no", "No")];

    public static IEnumerable<FieldOption> PolicyNames => FieldOption.OfNames(NamedPolicy.Names, none: "Default");

    public static Dictionary<string, string> Of(Item item, ShopText shop) =>
        new()
        {
            ["lead_time"] = shop.Exact(item.LeadTime),
            ["holding_cost"] = shop.Exact(
                item.HoldingCost < SmallCost ? item.HoldingCost : Math.Round(item.HoldingCost, CostDecimals)
            ),
            ["goal"] = Goals[(int)item.GoalKind].Value,
            ["value"] = GoalValue(item, shop),
            ["policy"] = item.Policy?.Name ?? "",
            ["policy_parameter"] = shop.Exact(item.PolicyParameter),
            ["name"] = item.Name,
            ["unit_cost"] = shop.Exact(item.UnitCost),
            ["price"] = shop.Exact(item.Price),
            ["supplier"] = item.Supplier,
            ["supplier_code"] = item.SupplierCode,
            ["size"] = shop.Exact(item.Size),
            ["lead_time_sd"] = item.LeadTimeSd?.ToString() ?? "",
            ["shelf_life"] = ItemRow.ShelfLifeText(item) ?? "",
            ["waste_cost"] = shop.Exact(item.WasteCost),
            ["fifo_share"] = shop.Exact(item.FifoShare),
            ["group"] = item.Group,
            ["pack_size"] = shop.Exact(item.PackSize),
            ["min_order"] = shop.Exact(item.MinOrder),
            ["max_stock"] = shop.Exact(item.MaxStock),
            ["order_cost"] = shop.Exact(item.OrderCost),
            ["review_period"] = shop.Exact(item.ReviewPeriod),
            ["order_days"] = ItemRow.OrderDaysText(item.OrderDays) ?? "",
            ["order_size"] = item.OrderSize is { } size ? Choices<SizeKind>.Name(size) : "",
            ["rejection"] = item.Rejection is { } rejection ? Choices<Rejection>.Name(rejection) : "",
            ["divisible"] = item.Divisible ? "yes" : "no",
            ["active"] = item.Active ? "yes" : "no",
        };

    /// <summary>Only what was changed, so that saving does not undo what someone else has set meanwhile.</summary>
    public static Dictionary<string, string> Changes(Item item, Dictionary<string, string> form, ShopText shop)
    {
        Dictionary<string, string> changes = form.Except(Of(item, shop)).ToDictionary();

        // The form has a goal and its value, where the table has a column for each kind of goal.
        string goalColumn = form["goal"];
        bool goalChanged = changes.Remove("goal");
        bool valueChanged = changes.Remove("value");
        if (goalChanged || valueChanged)
            changes[goalColumn] = form["value"];

        foreach ((string column, string text) in changes)
        {
            bool required = column is "lead_time" or "holding_cost" || column == goalColumn;
            if (required && string.IsNullOrWhiteSpace(text))
                throw NumberNeededIn(column);
        }

        return changes;
    }

    /// <summary>The form counts as the first row of an items table, below its header.</summary>
    private static InputException NumberNeededIn(string column) =>
        new([new Problem(new Place("items", Line: 2, column), "a number is needed here.")]);

    private static string GoalValue(Item item, ShopText shop)
    {
        const int PercentDecimals = 6;
        return item.HasServiceTarget()
            ? shop.Exact(Math.Round(100 * item.GoalValue, PercentDecimals)) + "%"
            : shop.Exact(item.GoalValue);
    }
}
