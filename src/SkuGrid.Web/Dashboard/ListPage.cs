using Microsoft.AspNetCore.Components;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>A page about the SKUs of a filter, which its address holds together with the sorting and the place in the list.</summary>
public abstract class ListPage : DeskPage
{
    [SupplyParameterFromQuery(Name = "q")]
    internal string? Search { get; set; }

    [SupplyParameterFromQuery(Name = "location")]
    internal string? Location { get; set; }

    [SupplyParameterFromQuery(Name = "group")]
    internal string? Group { get; set; }

    [SupplyParameterFromQuery(Name = "supplier")]
    internal string? Supplier { get; set; }

    [SupplyParameterFromQuery(Name = "class")]
    internal string? Class { get; set; }

    [SupplyParameterFromQuery(Name = "only")]
    internal string? Only { get; set; }

    /// <summary>What addresses of version 0.1.0 have in place of <see cref="Only"/>: yes or no.</summary>
    [SupplyParameterFromQuery(Name = "active")]
    internal string? Active { get; set; }

    [SupplyParameterFromQuery(Name = "sort")]
    internal string? AskedSort { get; set; }

    [SupplyParameterFromQuery(Name = "page")]
    internal string? PageText { get; set; }

    /// <summary>The filters as they are typed and chosen. A page adds its own as it loads.</summary>
    internal Dictionary<string, string> FilterForm { get; private set; } = [];

    internal FilterChoices Choices { get; private set; } = new([], [], []);

    internal SkuFilter Filter =>
        ProductKinds.Narrow(
            PlaceFilter with
            {
                Search = Search,
                Active = Active is null ? null : Active == "yes",
            },
            Only
        );

    /// <summary>What the sums of stock can be narrowed by.</summary>
    internal SkuFilter PlaceFilter => new(Search: null, Location, Group, Supplier, Class: Class);

    internal int PageNumber => Typed.PageNumber(PageText);

    internal virtual int PageSize => 50;

    internal long RowsBefore => Parameters.RowsBefore(PageNumber, PageSize);

    internal string Sort =>
        AskedSort is { } asked && ListWindow.SortColumns.ContainsKey(SortOrder.Parse(asked).Column)
            ? asked
            : DefaultSort;

    internal ListWindow Window
    {
        get
        {
            (string column, bool descending) = SortOrder.Parse(Sort);
            return new(column, descending, RowsBefore, PageSize);
        }
    }

    internal virtual string DefaultSort => "name";

    internal sealed override async Task LoadAsync()
    {
        Filter.Checked();
        FilterForm = new()
        {
            ["q"] = Search ?? "",
            ["location"] = Location ?? "",
            ["group"] = Group ?? "",
            ["supplier"] = Supplier ?? "",
            ["class"] = Class ?? "",
            ["only"] = ProductKinds.NameOf(Filter) ?? "",
            ["active"] = "",
        };

        // The choices and the list are read side by side.
        Task<FilterChoices> choices = ReadAsync(SkuQueries.FilterChoicesAsync);
        await LoadListAsync();
        Choices = await choices;
    }

    internal abstract Task LoadListAsync();

    internal void ApplyFilters() => ApplyFilters(FilterForm);

    /// <summary>The rows of the page that is shown, of a list that was read whole.</summary>
    internal IEnumerable<T> PageOf<T>(IEnumerable<T> all) =>
        all.Skip((int)Math.Min(int.MaxValue, RowsBefore)).Take(PageSize);
}
