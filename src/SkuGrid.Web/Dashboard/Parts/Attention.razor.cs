using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>The alerts of the latest plan, with those that have most at stake.</summary>
public partial class Attention
{
    /// <summary>The page that holds it.</summary>
    [Parameter, EditorRequired]
    public required ListPage Page { get; set; }

    [CascadingParameter]
    private Morning Morning { get; set; } = default!;

    private ShopText Shop => Page.Shop;

    private string AddressOf(string view) =>
        Links.To("/orders", Page.PlaceFilter, ("show", view), ("sort", "-atStake"), ("flat", "1"));
}
