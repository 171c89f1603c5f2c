using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Items;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A product's name, as a link to a page about it, with its code and location below.</summary>
public partial class SkuLink
{
    /// <summary>The item's code.</summary>
    [Parameter, EditorRequired]
    public string Sku { get; set; } = "";

    /// <summary>The location's, if it has one.</summary>
    [Parameter]
    public string? Location { get; set; }

    /// <summary>What the shop calls it. Without a name, the code stands in.</summary>
    [Parameter]
    public string? Name { get; set; }

    /// <summary>The page that opens.</summary>
    [Parameter]
    public string To { get; set; } = "/sku";

    /// <summary>Whether the page already says where it is.</summary>
    [Parameter]
    public bool HidesLocation { get; set; }

    private bool HasName => !string.IsNullOrEmpty(Name);

    private string Address => Links.To(To, new SkuId(Sku, Location ?? ""));

    private string? Place => HidesLocation ? null : Show.AtLocation(new(Sku, Location ?? ""));

    private string? Details => HasName ? $"{Sku} {Place}" : Place;
}
