using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Studies;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>What each fill rate would have taken in stock, with a link to apply it.</summary>
public partial class FillRateTable
{
    /// <summary>The page that holds it.</summary>
    [Parameter, EditorRequired]
    public required DeskPage Page { get; set; }

    [CascadingParameter]
    private FinishedStudy Study { get; set; } = default!;

    private ShopText Shop => Page.Shop;

    private string? Target(StudyTrial trial) => trial.Target is { } share ? Shop.Units(100 * share) + "%" : null;
}
