using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Items;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Finds products as their name or code is typed, and offers each as a button.</summary>
public partial class ProductPicker
{
    private const int Shown = 8;

    // A product has a row for each location, and is offered once.
    private const int RowsRead = 500;

    private string search = "";
    private bool hasSearched;
    private Item[] found = [];

    /// <summary>The page that holds it.</summary>
    [Parameter, EditorRequired]
    public required DeskPage Page { get; set; }

    /// <summary>What it is for.</summary>
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>Offers only this supplier's products.</summary>
    [Parameter]
    public string? Supplier { get; set; }

    /// <summary>Offers only the products of this location.</summary>
    [Parameter]
    public string? Location { get; set; }

    /// <summary>Is given the code of the one chosen.</summary>
    [Parameter, EditorRequired]
    public EventCallback<string> Picked { get; set; }

    private Task<bool> FindAsync() =>
        Page.TryAsync(async () =>
        {
            await Page.Desk.RequireAsync(Role.Viewer);
            string typed = search;
            SkuFilter filter = new SkuFilter(typed.Trim(), Location, Supplier: Supplier, Active: true).Checked();
            var window = new ListWindow("name", Descending: false, Skip: 0, RowsRead);
            List<SkuListing> rows = string.IsNullOrWhiteSpace(typed)
                ? []
                : await Page.ReadAsync(session => session.ListSkusAsync(filter, window));

            // More has been typed meanwhile, and a later search speaks for it.
            if (typed != search)
                return;

            IEnumerable<Item> products = rows.Select(row => row.Item).DistinctBy(item => item.Id.Sku);
            found = [.. products.OrderBy(item => item.Id.Sku != filter.Search).Take(Shown)];
            hasSearched = !string.IsNullOrWhiteSpace(typed);
        });

    private Task PickAsync(Item item)
    {
        search = "";
        hasSearched = false;
        found = [];
        return Picked.InvokeAsync(item.Id.Sku);
    }
}
