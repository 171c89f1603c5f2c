using Microsoft.AspNetCore.Components;
using Radzen;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>All SKUs with their latest orders, to search and sort.</summary>
public partial class SkusPage
{
    private const string Narrow = "6rem";
    private const string Wide = "10rem";

    private static readonly FieldOption[] Views = [new("", "All"), new("yes", "Active"), new("no", "Inactive")];

    private static readonly SkuColumn[] OtherColumns =
    [
        new("Location", "location", Narrow, TextAlign.Left, row => row.Item.Location),
        new("Group", "group", Wide, TextAlign.Left, row => row.Item.Group),
        new("Supplier", "supplier", Wide, TextAlign.Left, row => row.Item.Supplier),
        OfLatestOrder("On hand", "onHand", order => Show.Units(order.OnHand)),
        OfLatestOrder("Forecast", "forecast", order => Show.Units(order.Forecast)),
        OfLatestOrder("Last order", "quantity", order => Show.Quantity(order.Quantity)),
    ];

    private Dictionary<string, string> form = [];
    private List<SkuSummary> skus = [];
    private int total;
    private string sort = "sku";

    [SupplyParameterFromQuery(Name = "q")]
    private string? Search { get; set; }

    [SupplyParameterFromQuery(Name = "active")]
    private string? Active { get; set; }

    [SupplyParameterFromQuery(Name = "sort")]
    private string? Sort { get; set; }

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageText { get; set; }

    private int PageNumber => Typed.PageNumber(PageText);

    internal override async Task LoadAsync()
    {
        sort = ChooseSort();
        bool? active = Active is null ? null : Active == "yes";
        SkuPage found = await ListSkusAsync(Search, active, sort, PageNumber, Pager.Size);

        skus = [.. found.Skus];
        total = found.Total;
        form = new() { ["q"] = Search ?? "", ["active"] = Active ?? "" };
    }

    private static SkuColumn OfLatestOrder(string label, string sortBy, Func<Order, string> figure) =>
        new(label, sortBy, Narrow, TextAlign.Right, row => row.LatestOrder is { } order ? figure(order) : Show.Missing);

    private static string AddressOf(ItemRow item) => Show.Link("/sku", new SkuId(item.Sku, item.Location ?? ""));

    private string ChooseSort()
    {
        if (Sort is not null && FleetQueries.SortColumns.ContainsKey(SortOrder.Parse(Sort).Column))
            return Sort;

        return Search is null ? "sku" : "match";
    }

    private void Apply() => ApplyFilters(form);

    private sealed record SkuColumn(
        string Label,
        string SortBy,
        string Width,
        TextAlign Align,
        Func<SkuSummary, string?> Cell
    );
}
