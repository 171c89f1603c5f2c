using Microsoft.AspNetCore.Components;
using SkuGrid.Grains;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Ticks;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>One SKU: its order and the reasons for it, its past and outlook, and its settings.</summary>
public partial class SkuDetailPage
{
    private const int ChangesShown = 20;

    private Dictionary<string, string> settingsForm = [];
    private Dictionary<string, string> orderForm = [];
    private SkuRow? row;

    // What the settings form was filled from, against which its changes are found.
    private Item? itemInForm;
    private SkuState? state;
    private Series[] salesChart = [];
    private Series[] stockChart = [];
    private string? marksNote;
    private List<AuditRow> changes = [];

    [SupplyParameterFromQuery(Name = "sku")]
    private string? Sku { get; set; }

    [SupplyParameterFromQuery(Name = "location")]
    private string? Location { get; set; }

    private string Title => row?.Item.Name is { Length: > 0 } name ? name : Sku ?? "Product";

    private string? PolicyNote =>
        state?.Order is { } order
            ? $"The latest order was made by the policy {order.Policy}, with the parameter {Shop.Exact(order.Target)}."
            : null;

    internal override Task LoadAsync()
    {
        row = null;
        return ShowAsync();
    }

    private string Subtitle(Item item)
    {
        string?[] parts =
        [
            item.Name.Length > 0 ? item.Id.Sku : null,
            item.Group,
            item.Price is null ? null : $"sells for {Shop.Money(item.Price)}",
            $"lead time {Shop.Periods(item.LeadTime)}",
            $"aim: {Shop.Aim(item)}",
            item.Active ? null : "inactive",
        ];
        return string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }

    private string OrderNote(Order order) =>
        order.Value > 0 ? $"{Shop.Money(order.Value)}, due {Show.Day(order.Due)}" : $"due {Show.Day(order.Due)}";

    private string StockNote(Order order)
    {
        string?[] parts =
        [
            order.UnitCost is null ? null : Shop.Amount(order.OnHand * order.UnitCost),
            order.DaysOfCover(Shop.Calendar) is { } days ? $"{Shop.DaysOfCover(days)} days of cover" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private string InTransitNote(Order order) =>
        order.Overdue is { } late ? $"{Shop.Units(late)} overdue" : "before this order";

    private string ForecastNote(Order order) =>
        $"± {Shop.Units(order.ForecastSd)}, for {Shop.Periods(order.Cover ?? 1)} from {Show.Day(order.Due)}";

    /// <summary>The quantity that a planner has set; empty while the order is the policy's.</summary>
    private string OverriddenQuantity(Order? order) => order?.Proposed is null ? "" : Shop.Exact(order.Quantity);

    private Task<bool> OverrideAsync(Order order) =>
        ChangeAsync(
            change: () => Desk.OverrideAsync(order.Id(), order.Date, orderForm["quantity"]),
            show: () => ShowAsync(keepSettingsForm: true),
            done: "The order is saved."
        );

    private Task<bool> SaveSettingsAsync(Item item) =>
        ChangeAsync(
            change: () => Desk.SaveAsync(item.Id, ItemForm.Changes(itemInForm ?? item, settingsForm, Shop)),
            show: () => ShowAsync(keepOrderForm: true),
            done: "The settings are saved, and apply from the next plan."
        );

    // Saving one form leaves what is typed in the other.
    private async Task ShowAsync(bool keepSettingsForm = false, bool keepOrderForm = false)
    {
        SkuRow found = await FindSkuAsync(Sku ?? "", Location);
        SkuId id = found.Item.Id;
        state = await Grains.StateOfAsync(id);
        changes = await ReadAsync(session =>
            session.AuditAsync(new(Actor: null, Action: null, id.Sku, id.Location, BeforeId: null), ChangesShown)
        );
        if (!keepSettingsForm)
        {
            settingsForm = ItemForm.Of(found.Item, Shop);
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
        SkuStory story = await Task.Run(() => SkuStory.ReadAsync(Store, Outlooks, sku, planned));
        var charts = new SkuCharts(planned, story);
        salesChart = charts.SalesAndForecast();
        stockChart = charts.StockAndOrders();
        marksNote =
            story.Ahead.Length == 0
                ? "Past input was changed, so the forecast returns with the next plan."
                : MarksNote(charts);
    }

    /// <summary>Names the latest promotions and the events that the chart marks.</summary>
    private string MarksNote(SkuCharts charts)
    {
        const int Named = 3;
        string Offer(PromotionSpan span) => span.Price is null ? span.Kind : $"{span.Kind} at {Shop.Money(span.Price)}";

        IEnumerable<string> promotions = charts
            .PromotionsCharted()
            .TakeLast(Named)
            .Select(span => $"{Show.Day(span.From)} to {Show.Day(span.To)}: {Offer(span)}");
        IEnumerable<string> events = charts
            .EventsCharted()
            .GroupBy(mark => mark.Name)
            .TakeLast(Named)
            .Select(marks => $"{Shop.Axis(marks.Last().Period.Number)}: {marks.Key}");
        return string.Join(" · ", promotions.Concat(events));
    }
}
