namespace SkuGrid.Web.Dashboard;

/// <summary>What stands around every page: the menu, the search box and the switches.</summary>
public partial class Frame
{
    private static readonly MenuEntry[] Menu =
    [
        new("Today", "/"),
        new("Orders", "/purchase-orders", "/purchase-order", "/delivery", "/orders"),
        new("Products", "/skus", "/sku", "/bulk", "/what-if"),
        new("Stock", "/stock"),
        new("Results", "/results"),
        new("Suppliers", "/suppliers", "/supplier"),
        new("Calendar", "/calendar"),
        new("Import", "/import"),
        new("Settings", "/settings", "/cluster"),
    ];

    private string search = "";
    private bool readOnly;

    /// <inheritdoc/>
    protected override async Task OnInitializedAsync() => readOnly = !await Desk.CanWriteAsync();

    private bool IsCurrent(MenuEntry entry)
    {
        string path = new Uri(Navigation.Uri).AbsolutePath;
        return path == entry.Path || entry.Below.Contains(path);
    }

    private void FindSku()
    {
        Navigation.NavigateTo("/skus?q=" + Uri.EscapeDataString(search.Trim()));
        search = "";
    }

    /// <param name="Name">Its label.</param>
    /// <param name="Path">The page that it opens.</param>
    /// <param name="Below">The pages that count as part of that.</param>
    private sealed record MenuEntry(string Name, string Path, params string[] Below);
}
