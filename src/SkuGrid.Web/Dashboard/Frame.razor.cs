namespace SkuGrid.Web.Dashboard;

/// <summary>What stands around every page: the menu, the search box and the switches.</summary>
public partial class Frame
{
    private static readonly MenuEntry[] Menu =
    [
        new("/orders", "Orders"),
        new("/skus", "SKUs"),
        new("/what-if", "What-if"),
        new("/import", "Import"),
        new("/cluster", "Cluster"),
    ];

    private string search = "";
    private bool readOnly;

    /// <inheritdoc/>
    protected override async Task OnInitializedAsync() => readOnly = !await Desk.CanWriteAsync();

    private bool IsCurrent(MenuEntry entry)
    {
        // One SKU's page, /sku, counts as part of /skus.
        string path = new Uri(Navigation.Uri).AbsolutePath;
        return path == entry.Path || path + "s" == entry.Path;
    }

    private void FindSku()
    {
        Navigation.NavigateTo("/skus?q=" + Uri.EscapeDataString(search.Trim()));
        search = "";
    }

    private sealed record MenuEntry(string Path, string Name);
}
