using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>All of a period's order lines, to filter, override and download.</summary>
public partial class OrdersPage
{
    private const int PlansOffered = 90;

    private static readonly (string Name, string Label, OrderView View)[] NamedViews =
    [
        ("", "To order", OrderView.Placed),
        ("all", "All products", OrderView.All),
        ("changed", "Changed by hand", OrderView.Overridden),
        ("look", "To look at", OrderView.NeedingLook),
        ("alerts", "All that need attention", OrderView.Alerts),
    ];

    private static readonly FieldOption[] Views =
    [
        .. NamedViews.Select(view => new FieldOption(view.Name, view.Label)),
        .. Enum.GetValues<Alert>().Select(alert => new FieldOption(alert.ToString(), AlertText.Name(alert))),
    ];

    private static readonly FieldOption[] Layouts = [new("", "By supplier"), new("1", "One list")];

    private Run? run;
    private List<Run> runs = [];
    private bool isBySupplier;

    [SupplyParameterFromQuery(Name = "date")]
    private string? Date { get; set; }

    [SupplyParameterFromQuery(Name = "show")]
    private string? View { get; set; }

    [SupplyParameterFromQuery(Name = "flat")]
    private string? Flat { get; set; }

    internal override bool IsEditable => CanWrite && RunIsFinished;

    private bool RunIsFinished => run?.FinishedAt is not null;

    internal override async Task LoadListAsync()
    {
        runs = await ReadAsync(session => session.RunsAsync(PlansOffered));
        Run? asked = Typed.Date(Date) is { } date
            ? await ReadAsync(session => session.RunAsync(date))
            : runs.FirstOrDefault();
        FilterForm["date"] = asked is null ? "" : PeriodCalendar.Iso(asked.Date);
        FilterForm["show"] = View ?? "";
        FilterForm["flat"] = Flat ?? "";
        if (asked is not null)
            await LoadLinesAsync(FilterFor(asked), Window with { IsBySupplier = Flat is null });

        isBySupplier = Flat is null;
        run = asked;
    }

    /// <inheritdoc/>
    protected override void OnInitialized() => Watch(ReloadWhileRunningAsync);

    private async Task ReloadWhileRunningAsync()
    {
        if (run is not null && !RunIsFinished)
            await ReloadAsync();
    }

    private OrderFilter FilterFor(Run shown)
    {
        foreach (Alert alert in Enum.GetValues<Alert>())
        {
            if (alert.ToString() == View)
                return new(shown.Period, Filter, OrderView.Alerts, alert);
        }

        return new(shown.Period, Filter, NamedViews.FirstOrDefault(view => view.Name == View, NamedViews[0]).View);
    }

    /// <summary>The recent plans, newest first, and the one shown even if it is older.</summary>
    private IEnumerable<FieldOption> PlanChoices(Run shown)
    {
        IEnumerable<Run> plans = runs.Prepend(shown)
            .DistinctBy(plan => plan.Period)
            .OrderByDescending(plan => plan.Period);
        return plans.Select(plan => new FieldOption(PeriodCalendar.Iso(plan.Date), Show.Date(plan.Date)));
    }

    private string Sum(IEnumerable<SupplierTotal> totals)
    {
        string lines = Shop.Counted(totals.Sum(total => total.Lines), "line");
        string units = Shop.Counted(totals.Sum(total => total.Units), "unit");
        double value = totals.Sum(total => total.Value);
        return value > 0 ? $"{lines}, {units}, {Shop.Money(value)}" : $"{lines}, {units}";
    }

    private string FileAddress(string format, string? supplier) =>
        Links.To(
            "/api/v1/orders",
            ("date", PeriodCalendar.Iso(run?.Date ?? default)),
            ("format", format),
            ("supplier", supplier)
        );
}
