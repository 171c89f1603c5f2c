using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Says which rows of a list are shown, with links to the pages before and after.</summary>
public partial class Pager
{
    /// <summary>The page that holds the list.</summary>
    [Parameter, EditorRequired]
    public required ListPage Page { get; set; }

    /// <summary>The rows in all.</summary>
    [Parameter]
    public int Total { get; set; }

    /// <summary>Whether it stays away while all rows fit on one page.</summary>
    [Parameter]
    public bool IsQuiet { get; set; }

    private long FirstRow => Math.Min(Total, Page.RowsBefore + 1);

    private long LastRow => Math.Min(Total, Page.RowsBefore + Page.PageSize);

    private int LastPage => (Total - 1) / Page.PageSize + 1;

    // An address may name a page beyond the end, from which the way back leads to the last.
    private int PreviousPage => Math.Min(Page.PageNumber - 1, LastPage);

    private string RowsShown =>
        Total == 0 ? "None" : $"{Page.Shop.Units(FirstRow)}–{Page.Shop.Units(LastRow)} of {Page.Shop.Units(Total)}";
}
