using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Says which rows of a list are shown, with links to the pages before and after.</summary>
public partial class Pager
{
    /// <summary>The rows of a page.</summary>
    public const int Size = 50;

    /// <summary>The page that holds the list.</summary>
    [Parameter, EditorRequired]
    public required DeskPage Page { get; set; }

    /// <summary>Which part of it is shown, from 1.</summary>
    [Parameter]
    public int Number { get; set; }

    /// <summary>The rows in all.</summary>
    [Parameter]
    public int Total { get; set; }

    private long FirstRow => Math.Min(Total, (Number - 1L) * Size + 1);

    private long LastRow => Math.Min(Total, (long)Number * Size);

    private int LastPage => (Total - 1) / Size + 1;

    // An address may name a page beyond the end, from which the way back leads to the last.
    private int PreviousPage => Math.Min(Number - 1, LastPage);

    private string RowsShown => Total == 0 ? "None" : $"{FirstRow:N0}–{LastRow:N0} of {Total:N0}";
}
