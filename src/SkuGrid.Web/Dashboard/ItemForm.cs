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

    public static Dictionary<string, string> Of(Item item) =>
        new()
        {
            ["lead_time"] = Show.Exact(item.LeadTime),
            ["holding_cost"] = Number(item.HoldingCost),
            ["goal"] = Goals[(int)item.GoalKind].Value,
            ["value"] = GoalValue(item),
            ["policy"] = item.Policy?.Name ?? "",
            ["policy_parameter"] = Number(item.PolicyParameter),
            ["name"] = item.Name,
            ["unit_cost"] = Number(item.UnitCost),
            ["price"] = Number(item.Price),
            ["supplier"] = item.Supplier,
            ["supplier_code"] = item.SupplierCode,
            ["size"] = Number(item.Size),
            ["lead_time_sd"] = item.LeadTimeSd?.ToString() ?? "",
            ["shelf_life"] = ItemRow.ShelfLifeText(item) ?? "",
            ["waste_cost"] = Number(item.WasteCost),
            ["fifo_share"] = Number(item.FifoShare),
            ["group"] = item.Group,
            ["pack_size"] = Number(item.PackSize),
            ["min_order"] = Number(item.MinOrder),
            ["max_stock"] = Number(item.MaxStock),
            ["order_cost"] = Number(item.OrderCost),
            ["review_period"] = Number(item.ReviewPeriod),
            ["order_days"] = ItemRow.OrderDaysText(item.OrderDays) ?? "",
            ["order_size"] = item.OrderSize is { } size ? Choices<SizeKind>.Name(size) : "",
            ["rejection"] = item.Rejection is { } rejection ? Choices<Rejection>.Name(rejection) : "",
            ["divisible"] = item.Divisible ? "yes" : "no",
            ["active"] = item.Active ? "yes" : "no",
        };

    /// <summary>Only what was changed, so that saving does not undo what someone else has set meanwhile.</summary>
    public static Dictionary<string, string> Changes(Item item, Dictionary<string, string> form)
    {
        Dictionary<string, string> changes = form.Except(Of(item)).ToDictionary();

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

    private static string GoalValue(Item item)
    {
        bool isShare = item.GoalKind is GoalKind.FillRate or GoalKind.NonStockout;
        return isShare ? Show.Exact(100 * item.GoalValue) + "%" : Number(item.GoalValue);
    }

    private static string Number(double? value) => FormattableString.Invariant($"{value:0.############}");
}
