using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>One figure on a card.</summary>
public partial class Tile
{
    /// <summary>What the figure is.</summary>
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>The figure.</summary>
    [Parameter, EditorRequired]
    public string Value { get; set; } = "";

    /// <summary>A line below it.</summary>
    [Parameter]
    public string? Note { get; set; }

    /// <summary>The page that has more on it.</summary>
    [Parameter]
    public string? Href { get; set; }
}
