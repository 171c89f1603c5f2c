using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Reports;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>The boxes that narrow a list. One that would offer no choice is left out.</summary>
public partial class Filters
{
    /// <summary>The page that holds the list.</summary>
    [Parameter, EditorRequired]
    public required ListPage Page { get; set; }

    /// <summary>Whether products can be searched for.</summary>
    [Parameter]
    public bool HasSearch { get; set; }

    /// <summary>Whether the list is of purchase orders, which have no group or class.</summary>
    [Parameter]
    public bool IsOfAccounts { get; set; }

    /// <summary>The page's own fields.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private IEnumerable<Choice> Offered
    {
        get
        {
            Choice location = new("location", "Location", Page.Choices.Locations, Page.Location);
            Choice supplier = new("supplier", "Supplier", Page.Choices.Suppliers, Page.Supplier);
            Choice group = new("group", "Group", Page.Choices.Groups, Page.Group);
            Choice abc = new("class", "Class", AbcClasses.Names, Page.Class);
            Choice[] all = IsOfAccounts ? [location, supplier] : [location, group, supplier, abc];
            return all.Where(choice => choice.Values.Count > 1 || choice.Chosen is not null);
        }
    }

    private void Apply() => Page.ApplyFilters();

    private sealed record Choice(string Name, string Label, IReadOnlyList<string> Values, string? Chosen)
    {
        // An address may name one that the store does not have, and the box must still show what narrows the list.
        public IEnumerable<FieldOption> Options =>
            FieldOption.OfNames(string.IsNullOrEmpty(Chosen) ? Values : Values.Union([Chosen]), none: "All");
    }
}
