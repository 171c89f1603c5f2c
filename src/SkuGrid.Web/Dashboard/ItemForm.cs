using SkuGrid.Files;
using SkuGrid.Inventory;
using SkuGrid.Planning;

namespace SkuGrid.Web.Dashboard;

/// <summary>A SKU's settings as the text of a form, under the names of their columns.</summary>
internal static class ItemForm
{
    /// <summary>In the order of <see cref="GoalKind"/>.</summary>
    public static readonly (string Value, string Text)[] Goals =
        [("lost_sale_cost", "Cost of a lost sale"), ("fill_rate", "Fill rate"), ("non_stockout", "Periods without a stock-out"), ("backorder_cost", "Cost of a backorder")];

    public static readonly (string, string)[] YesOrNo = [("yes", "Yes"), ("no", "No")];

    public static IEnumerable<(string, string)> PolicyNames => Policies.Names.Select(name => (name, name)).Prepend(("", "Default"));

    public static IEnumerable<(string, string)> Choose<T>(string none)
        where T : struct, Enum => Choices<T>.ByName.Keys.Select(name => (name, name)).Prepend(("", none));

    public static Dictionary<string, string> Of(Item item) => new()
    {
        ["lead_time"] = Show.Exact(item.LeadTime),
        ["holding_cost"] = Number(item.HoldingCost),
        ["goal"] = Goals[(int)item.GoalKind].Value,
        ["value"] = item.GoalKind is GoalKind.FillRate or GoalKind.NonStockout ? Show.Exact(100 * item.GoalValue) + "%" : Number(item.GoalValue),
        ["policy"] = item.Policy,
        ["policy_parameter"] = Number(item.PolicyParameter),
        ["supplier"] = item.Supplier,
        ["group"] = item.Group,
        ["pack_size"] = Number(item.PackSize),
        ["min_order"] = Number(item.MinOrder),
        ["max_stock"] = Number(item.MaxStock),
        ["order_cost"] = Number(item.OrderCost),
        ["review_period"] = Number(item.ReviewPeriod),
        ["order_days"] = ItemRow.Of(item).OrderDays ?? "",
        ["order_size"] = item.OrderSize is { } size ? Choices<SizeKind>.Name(size) : "",
        ["rejection"] = item.Rejection is { } rejection ? Choices<Rejection>.Name(rejection) : "",
        ["divisible"] = item.Divisible ? "yes" : "no",
        ["active"] = item.Active ? "yes" : "no",
    };

    /// <summary>Only what was changed, so that saving does not undo what someone else has set meanwhile.</summary>
    public static Dictionary<string, string> Changes(Item item, Dictionary<string, string> form)
    {
        Dictionary<string, string> changes = form.Except(Of(item)).ToDictionary();
        if (changes.Remove("goal") | changes.Remove("value"))
            changes[form["goal"]] = form["value"];
        return changes.FirstOrDefault(change => change.Value.Trim().Length == 0 && (change.Key is "lead_time" or "holding_cost" || change.Key == form["goal"])).Key is { } empty
            ? throw new InputException([new Problem(new("items", 2, empty), "a number is needed here.")])
            : changes;
    }

    private static string Number(double? value) => FormattableString.Invariant($"{value:0.############}");
}
