using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard;

/// <summary>A setting that the page for changes in bulk offers.</summary>
/// <param name="Column">Its name in items.csv.</param>
/// <param name="Label">What the buyer reads.</param>
/// <param name="Hint">An example of its value.</param>
/// <param name="Options">Its values, where they are few.</param>
internal sealed record BulkSetting(string Column, string Label, string? Hint = null, FieldOption[]? Options = null)
{
    /// <summary>The value that takes a setting away. An empty box only means that nothing has been typed yet.</summary>
    public const string None = "none";

    private static readonly FieldOption Choose = new("", "Choose…");

    private static readonly BulkSetting[] All =
    [
        new("fill_rate", "Fill rate", "97%"),
        new("lost_sale_cost", "Cost of a lost sale", "2"),
        new("non_stockout", "Periods without a stock-out", "95%"),
        new("holding_rate", "Holding cost, yearly", "25%"),
        new("lead_time", "Lead time", "3d or 2w"),
        new("order_days", "Order days", "Mon Thu, or none"),
        new("review_period", "Review period", "7d, or none"),
        new("pack_size", "Pack size", "12, or none"),
        new("min_order", "Minimum order", "24, or none"),
        new("max_stock", "Shelf limit", "60, or none"),
        new("order_cost", "Cost per order", "5, or none"),
        new("shelf_life", "Shelf life", "5d, or none"),
        new("fifo_share", "Share who take the oldest", "60%, or none"),
        new("supplier", "Supplier", "Its name, or none"),
        new("group", "Group", "food/dairy, or none"),
        new("active", "Active", Options: [Choose, .. ItemForm.YesOrNo]),
        new("policy", "Policy (advanced)", Options: [Choose, new(None, "Default"), .. ItemForm.PolicyNames.Skip(1)]),
    ];

    public static IEnumerable<FieldOption> Choices =>
        [Choose, .. All.Select(each => new FieldOption(each.Column, each.Label))];

    public static BulkSetting? Of(string? column) => Array.Find(All, each => each.Column == column);
}
