using System.Text.Json.Nodes;
using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>Changes to a SKU, in words.</summary>
internal static class ChangeText
{
    private const string Nothing = "none";

    /// <summary>Each setting that differs, as in "Pack size: 6 → 12".</summary>
    public static string Differences(this ShopText shop, Item before, Item after)
    {
        var differing = shop.Settings(before).Zip(shop.Settings(after)).Where(pair => pair.First != pair.Second);
        string[] changes =
        [
            .. differing.Select(pair =>
                $"{pair.First.Label}: {OrNothing(pair.First.Text)} → {OrNothing(pair.Second.Text)}"
            ),
        ];
        return changes.Length > 0 ? string.Join("; ", changes) : "The same values, now stated as the product's own";
    }

    public static string Describe(this ShopText shop, AuditEntry entry)
    {
        if (entry is { Action: AuditEntry.Settings, Was: { } was, Became: { } became })
            return shop.Differences(StoredJson.ReadItem(was), StoredJson.ReadItem(became));

        string order = entry.Date is { } date ? $"Order of {Show.Day(date)}" : "Order";
        return entry.Action switch
        {
            AuditEntry.Override => $"{order}: {shop.QuantityIn(entry.Was)} → {shop.QuantityIn(entry.Became)}",
            AuditEntry.SaleOrder => $"Reordered {shop.QuantityIn(entry.Became)} at a sale",
            _ => "Sent data about it",
        };
    }

    /// <summary>What an item's orders aim for.</summary>
    public static string Aim(this ShopText shop, Item item) =>
        item.GoalKind switch
        {
            GoalKind.FillRate => $"serve {shop.Percent(item.GoalValue)} of demand",
            GoalKind.NonStockout => $"no stock-out in {shop.Percent(item.GoalValue)} of {shop.Calendar.Noun()}s",
            GoalKind.BackorderCost => $"least cost, at {shop.Money(item.GoalValue)} a backorder",
            _ => $"least cost, at {shop.Money(item.GoalValue)} a lost sale",
        };

    private static string OrNothing(string text) => text.Length > 0 ? text : Nothing;

    private static string QuantityIn(this ShopText shop, string? json) =>
        JsonNode.Parse(json ?? "{}")?["quantity"] is { } quantity
            ? shop.Quantity(quantity.GetValue<double>())
            : "SkuGrid's own";

    private static IEnumerable<(string Label, string Text)> Settings(this ShopText shop, Item item)
    {
        // These read better in words than as the form has them.
        Dictionary<string, string> cells = ItemForm.Of(item, shop);
        cells.Remove("goal");
        cells.Remove("value");
        cells["lead_time"] = shop.Periods(item.LeadTime);
        cells["holding_cost"] = shop.Money(item.HoldingCost);
        return [("Aim", shop.Aim(item)), .. cells.Select(cell => (Show.Column(cell.Key), cell.Value))];
    }
}
