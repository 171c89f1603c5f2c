using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Shows a page's loading, errors and confirmations, and its content once it has loaded.</summary>
public partial class PageState
{
    /// <summary>The page whose loading and errors this shows.</summary>
    [Parameter, EditorRequired]
    public required DeskPage Page { get; set; }

    /// <summary>Its name.</summary>
    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>What it shows once loaded.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private bool ShowsConfirmation => Page.Confirmation.Length > 0 && Page.Errors.Count == 0;

    private void Reload() => Page.Navigation.Refresh(forceReload: true);
}
