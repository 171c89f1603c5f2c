using Microsoft.AspNetCore.Components;
using SkuGrid.Grains;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>One SKU: its order and the reasons for it, its past and outlook, and its settings.</summary>
public partial class SkuDetailPage
{
    private const int MonthsCharted = 36;
    private const int DaysOrWeeksCharted = 64;

    private Dictionary<string, string> settingsForm = [];
    private Dictionary<string, string> orderForm = [];
    private SkuRow? row;

    // What the settings form was filled from, against which its changes are found.
    private Item? itemInForm;
    private SkuState? state;
    private Series[] salesChart = [];
    private Series[] stockChart = [];

    private static IEnumerable<FieldOption> OrderSizes => FieldOption.OfEnum<SizeKind>("Default");

    private static IEnumerable<FieldOption> Rejections => FieldOption.OfEnum<Rejection>("Default");

    [SupplyParameterFromQuery(Name = "sku")]
    private string? Sku { get; set; }

    [SupplyParameterFromQuery(Name = "location")]
    private string? Location { get; set; }

    private bool ShowsContinuousReviewFields =>
        settingsForm["policy"] == NamedPolicy.ContinuousReview.Name
        || settingsForm["order_size"].Length > 0
        || settingsForm["rejection"].Length > 0;

    internal override Task LoadAsync()
    {
        row = null;
        return ShowAsync();
    }

    private static string Subtitle(Item item)
    {
        string status = item.Active ? "" : "inactive";
        string[] parts = [item.Group, item.Supplier, $"lead time {item.LeadTime}", item.PolicyOrDefault().Name, status];
        return string.Join(" · ", parts.Where(part => part.Length > 0));
    }

    private static string InTransitNote(Order order) =>
        order.Overdue is { } late ? $"{Show.Units(late)} overdue" : "before this order";

    private static string ForecastNote(Order order, PeriodCalendar calendar)
    {
        int periods = order.Cover ?? 1;
        string noun = periods > 1 ? calendar.Noun() + "s" : calendar.Noun();
        return $"± {Show.Units(order.ForecastSd)}, for {periods} {noun} from {Show.Day(order.Due)}";
    }

    /// <summary>The quantity that a planner has set; empty while the order is the policy's.</summary>
    private static string OverriddenQuantity(Order? order) => order?.Proposed is null ? "" : Show.Exact(order.Quantity);

    private Task<bool> OverrideAsync(Order order) =>
        ChangeAsync(
            change: () => Desk.OverrideAsync(order, orderForm["quantity"]),
            show: () => ShowAsync(keepSettingsForm: true),
            done: "The order is saved."
        );

    private Task<bool> SaveSettingsAsync(Item item) =>
        ChangeAsync(
            change: () => Desk.SaveAsync(item.Id, ItemForm.Changes(itemInForm ?? item, settingsForm)),
            show: () => ShowAsync(keepOrderForm: true),
            done: "The settings are saved, and apply from the next plan."
        );

    // Saving one form leaves what is typed in the other.
    private async Task ShowAsync(bool keepSettingsForm = false, bool keepOrderForm = false)
    {
        SkuRow found = await FindSkuAsync(Sku ?? "", Location);
        state = await Grains.StateOfAsync(found.Item.Id);
        if (!keepSettingsForm)
        {
            settingsForm = ItemForm.Of(found.Item);
            itemInForm = found.Item;
        }

        row = found;
        if (!keepOrderForm)
            orderForm = new() { ["quantity"] = OverriddenQuantity(state?.Order) };
        if (state is not null)
            await LoadChartsAsync(found, state);
    }

    private async Task LoadChartsAsync(SkuRow sku, SkuState planned)
    {
        int periods = planned.Calendar.Kind == PeriodKind.Month ? MonthsCharted : DaysOrWeeksCharted;
        SkuPast history = await Task.Run(() => SkuEndpoints.HistoryAsync(sku.Item.Id.Sku, Location, Store, periods));
        SalesPoint[] past = [.. history.Sales.Where(seen => seen.Trading != Trading.Missing)];
        SkuOutlook[] ahead = await Task.Run(() => Outlooks.OfAsync(Store, sku, planned));

        salesChart = SkuCharts.SalesAndForecast(planned, past, ahead);
        stockChart = SkuCharts.ProjectedStock(ahead);
    }
}
