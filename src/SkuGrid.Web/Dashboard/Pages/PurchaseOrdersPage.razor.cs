using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>The purchase orders that are open, or those of one plan.</summary>
public partial class PurchaseOrdersPage
{
    private const int PlansOffered = 90;

    private List<Run> runs = [];
    private List<PurchaseOrder> orders = [];

    [SupplyParameterFromQuery(Name = "date")]
    private string? Date { get; set; }

    private DateOnly Planned => runs.FirstOrDefault()?.Date ?? default;

    private IEnumerable<FieldOption> Views =>
        [
            new("", "All that are open"),
            .. runs.Select(run => new FieldOption(PeriodCalendar.Iso(run.Date), $"Ordered {Show.Date(run.Date)}")),
        ];

    private string Summary
    {
        get
        {
            double value = orders.Where(order => order.State != PurchaseState.Cancelled).Sum(order => order.Value);
            string count = Shop.Counted(orders.Count, Date is null ? "open purchase order" : "purchase order");
            return value > 0 ? $"{count}, worth {Shop.Amount(value)}." : $"{count}.";
        }
    }

    internal override async Task LoadListAsync()
    {
        FilterForm["date"] = Date ?? "";
        Period? period = Typed.Date(Date) is { } date ? Shop.Calendar.PeriodOf(date) : null;
        var filter = new PurchaseFilter(period, Supplier: Supplier, Location: Location, OnlyOpen: period is null);
        runs = await ReadAsync(session => session.RunsAsync(PlansOffered));
        orders = await ReadAsync(session => session.PurchaseOrdersAsync(filter));
    }
}
