using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Adds a promotion of one product.</summary>
public partial class PromotionForm
{
    private readonly Dictionary<string, string> form = new() { ["from"] = "", ["to"] = "" };
    private Item? product;

    /// <summary>The page that holds it.</summary>
    [Parameter, EditorRequired]
    public required ListPage Page { get; set; }

    private Task<bool> PickAsync(string code) =>
        Page.TryAsync(async () =>
        {
            await Page.Desk.RequireAsync(Role.Planner);
            List<Item> items = await Page.ReadAsync(session => session.ItemsAsync(new(Search: code)));
            product = items.Find(item => item.Id.Sku == code);
        });

    private async Task AddAsync()
    {
        var row = new Dictionary<string, string>(form) { ["sku"] = product?.Id.Sku ?? "" };
        if (string.IsNullOrWhiteSpace(row.GetValueOrDefault("promotion")))
            row["promotion"] = PromotionSpan.Flagged;

        // The dates stay, for the next product of the same leaflet.
        if (
            await Page.ChangeAsync(
                () => Page.Desk.PromoteAsync(row),
                Page.LoadListAsync,
                "The promotion is saved, and applies from the next plan."
            )
        )
        {
            product = null;
            form["price"] = "";
        }
    }
}
