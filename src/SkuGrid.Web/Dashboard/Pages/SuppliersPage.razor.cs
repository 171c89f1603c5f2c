namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>All suppliers, with what they ask and how they deliver.</summary>
public partial class SuppliersPage
{
    private SupplierReport[] suppliers = [];

    internal override async Task LoadListAsync()
    {
        SupplierReport[] all = await ReadAsync(SupplierEndpoints.ReportsAsync);
        suppliers = Array.FindAll(all, each =>
            each.Supplier.Contains(Search ?? "", StringComparison.OrdinalIgnoreCase)
        );
    }

    private string? GeneralTerms(SupplierReport supplier) =>
        Array.Find(supplier.Terms, terms => terms.Location == "") is { } general ? Shop.Terms(general) : null;
}
