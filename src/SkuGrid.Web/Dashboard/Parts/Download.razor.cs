using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A link to a file, which waits for the page's changes to be stored.</summary>
public partial class Download
{
    /// <summary>The page whose changes the file must hold.</summary>
    [Parameter, EditorRequired]
    public required DeskPage Page { get; set; }

    /// <summary>The file's address.</summary>
    [Parameter, EditorRequired]
    public string Href { get; set; } = "";

    /// <summary>The link's style.</summary>
    [Parameter]
    public string? Class { get; set; }

    /// <summary>What a screen reader says, where the text is not enough.</summary>
    [Parameter]
    public string? Label { get; set; }

    /// <summary>Whether the file is shown in a new tab, from where it can be printed.</summary>
    [Parameter]
    public bool IsShown { get; set; }

    /// <summary>The link's text.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    // The click also ends the typing in a box, and a plain link would outrun that change.
    private async Task StartAsync()
    {
        if (await Page.SavedAsync())
            await Browser.InvokeVoidAsync(IsShown ? "show" : "download", Href);
    }
}
