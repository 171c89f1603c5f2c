using Microsoft.AspNetCore.Components;
using SkuGrid.Files;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>A file's first rows, with a list above each column that says what it is read as.</summary>
public partial class FirstRowsTable
{
    /// <summary>Called after a column was given another use.</summary>
    [Parameter, EditorRequired]
    public EventCallback Changed { get; set; }

    [CascadingParameter]
    private FirstRows First { get; set; } = default!;

    [CascadingParameter]
    private ChosenColumns Chosen { get; set; } = default!;

    // Some uses, such as a line's status, are not columns that can be asked for by name.
    private bool CanBeChosen(ShownColumn column) =>
        First.Uses.Length > 0
        && ColumnMapping.IsName(column.Header)
        && !column.IsDate
        && (column.Use is null || First.Uses.Contains(column.Use));

    private Task ChooseAsync(ShownColumn column, string use)
    {
        Chosen.Choose(First.File, column, use);
        return Changed.InvokeAsync();
    }
}
