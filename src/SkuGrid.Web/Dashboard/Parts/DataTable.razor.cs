using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A table with one row of headings.</summary>
public partial class DataTable
{
    /// <summary>What a screen reader calls it.</summary>
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>The headings.</summary>
    [Parameter, EditorRequired]
    public RenderFragment? Header { get; set; }

    /// <summary>The rows.</summary>
    [Parameter, EditorRequired]
    public RenderFragment? Rows { get; set; }
}
