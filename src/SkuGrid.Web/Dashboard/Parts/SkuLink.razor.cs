using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Items;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A SKU's name, as a link to a page about it.</summary>
public partial class SkuLink
{
    /// <summary>The item's code.</summary>
    [Parameter, EditorRequired]
    public string Sku { get; set; } = "";

    /// <summary>The location's, if it has one.</summary>
    [Parameter]
    public string? Location { get; set; }

    /// <summary>The page that opens.</summary>
    [Parameter]
    public string To { get; set; } = "/sku";

    private string Address => Show.Link(To, new SkuId(Sku, Location ?? ""));

    private string? AtLocation => string.IsNullOrEmpty(Location) ? null : " at " + Location;
}
