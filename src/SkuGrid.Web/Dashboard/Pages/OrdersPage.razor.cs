using Microsoft.AspNetCore.Components;
using Radzen;
using Radzen.Blazor;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>A period's orders, to filter, override and download.</summary>
public partial class OrdersPage
{
    private const int PlansOffered = 90;
    private const string DefaultSort = "sku";
    private const string OverriddenView = "changed";
    private const string AlertsView = "alerts";

    private static readonly FieldOption[] Views =
    [
        new("", "To order"),
        new("all", "All SKUs"),
        new(OverriddenView, "Overridden"),
        new(AlertsView, "All that need attention"),
        .. Enum.GetValues<Alert>().Select(alert => new FieldOption(alert.ToString(), AlertText.Name(alert))),
    ];

    private static readonly FieldOption[] Groupings = [new("", "By supplier"), new("1", "One list")];

    private static readonly OrderColumn[] FigureColumns =
    [
        new("On hand", "onHand", order => Show.Units(order.OnHand)),
        new("In transit", "inTransit", order => Show.Units(order.InTransit)),
        new("Forecast", "forecast", order => Show.Units(order.Forecast)),
        new("Stock-out", "stockoutChance", order => Show.Percent(order.StockoutChance)),
    ];

    // Quantities on their way to the store.
    private readonly Dictionary<SkuId, string> unsaved = [];
    private Dictionary<string, string> form = [];
    private PeriodCalendar? calendar;
    private Run? run;
    private OrderFilter filter = new(default(Period));
    private List<Run> runs = [];
    private List<SupplierTotal> supplierTotals = [];
    private List<Order> orders = [];
    private string[] supplierNames = [];
    private string sort = DefaultSort;
    private RadzenDataGrid<Order>? grid;

    [SupplyParameterFromQuery(Name = "date")]
    private string? Date { get; set; }

    [SupplyParameterFromQuery(Name = "q")]
    private string? Search { get; set; }

    [SupplyParameterFromQuery(Name = "supplier")]
    private string? Supplier { get; set; }

    [SupplyParameterFromQuery(Name = "show")]
    private string? View { get; set; }

    [SupplyParameterFromQuery(Name = "flat")]
    private string? Flat { get; set; }

    [SupplyParameterFromQuery(Name = "sort")]
    private string? Sort { get; set; }

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageText { get; set; }

    private int PageNumber => Typed.PageNumber(PageText);

    private bool IsGrouped => Flat is null;

    // The grid groups its rows only after it has drawn them once, and what was typed into those would be lost.
    private bool RowsWillStay => !IsGrouped || grid?.Groups.Count > 0;

    private bool RunIsFinished => run?.FinishedAt is not null;

    private int TotalLines => supplierTotals.Sum(total => total.Lines);

    private double TotalUnits => supplierTotals.Sum(total => total.Units);

    private IEnumerable<FieldOption> SupplierChoices =>
        FieldOption.OfNames(supplierNames.Where(name => name.Length > 0), none: "All");

    internal override async Task LoadAsync()
    {
        (calendar, runs, run) = await ReadAsync(ReadPlansAsync);
        if (run is null)
            return;

        sort = Sort is not null && IsKnownSort(Sort) ? Sort : DefaultSort;
        filter = FilterFor(run);

        // The page and the totals are read side by side.
        Task<List<Order>> page = ReadAsync(ReadPageAsync);
        await LoadTotalsAsync();
        orders = await page;
        form = new()
        {
            ["q"] = Search ?? "",
            ["date"] = PeriodCalendar.Iso(run.Date),
            ["supplier"] = Supplier ?? "",
            ["show"] = View ?? "",
            ["flat"] = Flat ?? "",
        };
    }

    /// <inheritdoc/>
    protected override void OnInitialized() => Watch(ReloadWhileRunningAsync);

    private static bool IsKnownSort(string text) =>
        DashboardQueries.SortColumns.ContainsKey(SortOrder.Parse(text).Column);

    private static Alert? AlertNamed(string? name)
    {
        foreach (Alert alert in Enum.GetValues<Alert>())
        {
            if (alert.ToString() == name)
                return alert;
        }

        return null;
    }

    private static string? OverriddenStyle(Order order) => order.Proposed is null ? null : "changed";

    private static string OverrideTime(Order order) => Show.Time(order.OverriddenAt ?? default);

    private static string Notes(Order order) => string.Join(' ', Explanation.Notes(order));

    private async Task ReloadWhileRunningAsync()
    {
        if (run is not null && !RunIsFinished)
            await ReloadAsync();
    }

    private async Task<Plans> ReadPlansAsync(Session session)
    {
        PeriodCalendar? storedCalendar = await session.CalendarAsync();
        List<Run> recent = await session.RunsAsync(PlansOffered);
        Run? asked = Typed.Date(Date) is { } date ? await session.RunAsync(date) : await RunLookup.LatestAsync(session);
        return new Plans(storedCalendar, recent, asked);
    }

    private OrderFilter FilterFor(Run shown)
    {
        Parameters.RefuseNul(Search, "Search");
        Parameters.RefuseNul(Supplier, "Supplier");
        return new OrderFilter(
            shown.Period,
            Search,
            Supplier,
            OnlyPlaced: View is null,
            OnlyAlerts: View == AlertsView,
            Alert: AlertNamed(View),
            OnlyOverridden: View == OverriddenView
        );
    }

    private Task<List<Order>> ReadPageAsync(Session session)
    {
        (string column, bool descending) = SortOrder.Parse(sort);
        long skip = Parameters.RowsBefore(PageNumber, Pager.Size);
        return session.OrderPageAsync(filter, IsGrouped, column, descending, skip, Pager.Size);
    }

    // All suppliers are read, since those that are filtered out can still be chosen.
    private async Task LoadTotalsAsync()
    {
        List<SupplierTotal> all = await ReadAsync(session =>
            session.SupplierTotalsAsync(filter with { Supplier = null })
        );
        supplierTotals = all.FindAll(total => Supplier is null || total.Supplier == Supplier);
        supplierNames = [.. all.Select(total => total.Supplier).Union([Supplier ?? ""])];
    }

    /// <summary>The recent plans, newest first, and the one shown even if it is older.</summary>
    private IEnumerable<FieldOption> PlanChoices(Run shown)
    {
        IEnumerable<Run> plans = runs.Prepend(shown).Distinct().OrderByDescending(plan => plan.Period);
        return plans.Select(plan => new FieldOption(PeriodCalendar.Iso(plan.Date), Show.Date(plan.Date)));
    }

    private void GroupBySupplier(DataGridRenderEventArgs<Order> render)
    {
        if (render.FirstRender && IsGrouped)
            render.Grid?.Groups.Add(new GroupDescriptor { Property = nameof(Order.Supplier), Title = "Supplier" });
    }

    private SupplierTotal TotalOf(Group group)
    {
        string supplier = (string)group.Data.Key;
        return supplierTotals.Find(total => total.Supplier == supplier) ?? new SupplierTotal(supplier, 0, 0);
    }

    private void Apply() => ApplyFilters(form);

    private string FileAddress(string format, string? supplier)
    {
        string address = $"/api/v1/orders?date={PeriodCalendar.Iso(run?.Date ?? default)}&format={format}";
        return supplier is null ? address : $"{address}&supplier={Uri.EscapeDataString(supplier)}";
    }

    private string QuantityText(Order order) => unsaved.GetValueOrDefault(order.Id()) ?? Show.Exact(order.Quantity);

    private Task UndoAsync(Order order) => OverrideAsync(order, "");

    private async Task OverrideAsync(Order order, string quantity)
    {
        SkuId id = order.Id();
        unsaved[id] = quantity;
        await ChangeAsync(
            change: () => Desk.OverrideAsync(order, quantity),
            show: () => RefreshRowAsync(order),
            done: $"Saved the order for {id}."
        );

        bool typedAgainMeanwhile = !ReferenceEquals(unsaved.GetValueOrDefault(id), quantity);
        if (!typedAgainMeanwhile)
            unsaved.Remove(id);
    }

    // The row keeps its place whatever the sorting, since the planner may already be typing in the next.
    private async Task RefreshRowAsync(Order order)
    {
        SkuRow sku = await FindSkuAsync(order.Sku, order.Location);
        Dictionary<int, Order> stored = await ReadAsync(session => session.OrdersAsync(filter.Period, sku.Id, sku.Id));
        Order fresh = stored.GetValueOrDefault(sku.Id, order);
        await LoadTotalsAsync();
        orders = orders.ConvertAll(Refreshed);

        Order Refreshed(Order row)
        {
            bool isSameOrder = row.Id() == fresh.Id() && row.Date == fresh.Date;
            return isSameOrder ? fresh with { Supplier = row.Supplier } : row;
        }
    }

    private sealed record OrderColumn(string Label, string SortBy, Func<Order, string> Figure);

    private sealed record Plans(PeriodCalendar? Calendar, List<Run> Recent, Run? Asked);
}
