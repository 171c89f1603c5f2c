using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A column's heading, which sorts the list by it, and reverses it on a second click.</summary>
public partial class SortLink
{
    /// <summary>The page that holds the list.</summary>
    [Parameter, EditorRequired]
    public required DeskPage Page { get; set; }

    /// <summary>The column's heading.</summary>
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>Its name in the address.</summary>
    [Parameter, EditorRequired]
    public string By { get; set; } = "";

    /// <summary>How the list is sorted now.</summary>
    [Parameter]
    public string? Current { get; set; }

    private string Ascending => By;

    private string Descending => "-" + By;

    private bool HoldsText => By is "sku" or "location" or "group" or "supplier";

    // Text starts from A, and figures from the largest.
    private string FirstSort => HoldsText ? Ascending : Descending;

    private string ReversedSort => HoldsText ? Descending : Ascending;

    private string NextSort => Current == FirstSort ? ReversedSort : FirstSort;

    private string Arrow
    {
        get
        {
            if (Current == Ascending)
                return " ↑";

            return Current == Descending ? " ↓" : "";
        }
    }
}
