using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A column's heading, which sorts the list by it, and reverses it on a second click.</summary>
public partial class SortHeader
{
    /// <summary>The page that holds the list.</summary>
    [Parameter, EditorRequired]
    public required ListPage Page { get; set; }

    /// <summary>The column's heading.</summary>
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>Its name in the address.</summary>
    [Parameter, EditorRequired]
    public string By { get; set; } = "";

    /// <summary>The column's style.</summary>
    [Parameter]
    public string? Class { get; set; }

    private string Ascending => By;

    private string Descending => "-" + By;

    private bool HoldsText => By is "name" or "location" or "group" or "supplier" or "class";

    // Text starts from A, and figures from the largest.
    private string FirstSort => HoldsText ? Ascending : Descending;

    private string ReversedSort => HoldsText ? Descending : Ascending;

    private string NextSort => Page.Sort == FirstSort ? ReversedSort : FirstSort;

    private string? Direction
    {
        get
        {
            if (Page.Sort == Ascending)
                return "ascending";

            return Page.Sort == Descending ? "descending" : null;
        }
    }

    private string Arrow =>
        Direction switch
        {
            "ascending" => "\u00A0↑",
            "descending" => "\u00A0↓",
            _ => "",
        };
}
