using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>All SKUs with their latest stock and orders, to search and sort.</summary>
public partial class SkusPage
{
    private List<SkuListing> skus = [];
    private int total;

    // A whole code should come before the longer ones that hold it.
    internal override string DefaultSort => Search is null ? "name" : "match";

    private bool HasValues => skus.Exists(sku => sku.LatestOrder?.UnitCost is not null);

    internal override async Task LoadListAsync()
    {
        SkuFilter filter = Filter;
        ListWindow window = Window;
        Task<List<SkuListing>> page = ReadAsync(session => session.ListSkusAsync(filter, window));
        total = await ReadAsync(session => session.CountSkusAsync(filter));
        skus = await page;
    }
}
