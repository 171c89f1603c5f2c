using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>The latest plan, what in it needs attention, and the trend over the plans before.</summary>
public partial class OverviewPage
{
    private const int PlansCharted = 90;
    private const int AlertsShown = 8;
    private const int FailuresShown = 5;

    private PeriodCalendar? calendar;
    private Run? latest;
    private DateOnly? nextDate;
    private int skuCount;
    private int revision;
    private bool inputChanged;
    private RunTotals[] totals = [];
    private Attention attention = Attention.None;
    private Trend[] trends = [];

    private string WelcomeHeading =>
        skuCount == 0 ? "Three steps to your first orders" : $"{skuCount:N0} SKUs are waiting for their first plan";

    private bool CanPlan => CanWrite && latest?.FinishedAt is not null;

    private bool HasTrend => totals.Length > 1;

    private int FailuresNotShown => attention.Failures.Count - FailuresShown;

    private int AlertTotal => attention.Alerts.Sum(kind => kind.Count);

    private RunTotals? LatestTotals => totals.LastOrDefault();

    private string? SkusOrdering => LatestTotals is { } plan ? $"{plan.Ordering:N0} with an order" : null;

    private string LatestFillRate => LatestTotals is { Sold: > 0 } plan ? Show.Percent(FillRate(plan)) : Show.Missing;

    internal override async Task LoadAsync()
    {
        Fleet fleet = await ReadAsync(ReadFleetAsync);
        latest = fleet.Version.LatestRun;
        revision = fleet.Version.Revision;
        skuCount = fleet.SkuCount;
        totals = fleet.Totals;
        calendar = fleet.Timeline.Calendar;
        inputChanged = latest is null || latest.Revision != revision;
        nextDate = NextDate(fleet.Timeline, latest);

        attention = latest is { FinishedAt: not null } finished
            ? await ReadAsync(session => ReadAttentionAsync(session, finished))
            : Attention.None;
        trends = TrendsOf(totals);
    }

    /// <inheritdoc/>
    protected override void OnInitialized() => Watch(FollowStoreAsync);

    private static async Task<Fleet> ReadFleetAsync(Session session)
    {
        Timeline timeline = await session.TimelineAsync();
        Run? latestRun = await RunLookup.LatestAsync(session);
        int skus = await session.CountSkusAsync();
        int storedRevision = await session.RevisionAsync();
        RunTotals[] runTotals = await session.RunTotalsAsync(PlansCharted);
        return new Fleet(timeline, new StoreVersion(latestRun, storedRevision), skus, runTotals);
    }

    private static async Task<StoreVersion> ReadVersionAsync(Session session)
    {
        Run? latestRun = await RunLookup.LatestAsync(session);
        int storedRevision = await session.RevisionAsync();
        return new StoreVersion(latestRun, storedRevision);
    }

    private static async Task<Attention> ReadAttentionAsync(Session session, Run run)
    {
        List<AlertCount> alerts = await session.AlertCountsAsync(run.Period);
        List<Order> mostAtStake = await session.MostAtStakeAsync(run.Period, AlertsShown);
        List<Failure> failures = await session.FailuresAsync(run.Period);
        return new Attention(alerts, mostAtStake, failures);
    }

    /// <summary>The start of the period after the last sales, unless the plans have already reached it.</summary>
    private static DateOnly? NextDate(Timeline timeline, Run? latestRun)
    {
        if (timeline.LastSales is not { } lastSales)
            return null;
        if (latestRun is not null && lastSales < latestRun.Period)
            return null;

        return timeline.Calendar?.Start(lastSales + 1);
    }

    private static Trend[] TrendsOf(RunTotals[] plans)
    {
        Sample[] ordered = [.. plans.Select(plan => new Sample(plan.Period.Number, plan.Ordered))];
        Sample[] onHand = [.. plans.Select(plan => new Sample(plan.Period.Number, plan.OnHand))];

        // Sales belong to the period before their run.
        RunTotals[] traded = [.. plans.Where(plan => plan.Sold > 0)];
        Sample[] fillRate = [.. traded.Select(plan => new Sample(plan.Period.Number - 1, FillRate(plan)))];
        Sample[] lost = [.. traded.Select(plan => new Sample(plan.Period.Number - 1, plan.Lost))];
        return
        [
            Trend.Of(new Series("Units ordered", Mark.Area, Colour: 0, ordered)),
            Trend.Of(new Series("Stock on hand", Mark.Area, Colour: 2, onHand)),
            Trend.Of(new Series("Fill rate", Mark.Line, Colour: 1, fillRate), isShare: true),
            Trend.Of(new Series("Estimated lost sales", Mark.Area, Colour: 3, lost)),
        ];
    }

    private static string AlertsAddress(string view) => $"/orders?show={view}&sort=-atStake&flat=1";

    private static double FillRate(RunTotals plan) => plan.Sold / (plan.Sold + plan.Lost);

    private static string Progress(Run run, PeriodCalendar calendar)
    {
        string period = Show.Period(calendar, run.Date);
        if (run.FinishedAt is not { } finished)
            return $"Planning {period}: {run.Done:N0} of {run.Total:N0} SKUs.";

        double seconds = (finished - run.StartedAt).TotalSeconds;
        return $"Orders for {period} are ready. Planned {Show.Time(finished)}, in {seconds:0.0} s.";
    }

    private static string WhyNoAlerts(Run run) =>
        run.FinishedAt is null
            ? "This fills in when the plan is ready."
            : "No SKU is short, late, overstocked or selling unusually.";

    /// <summary>While a run goes on, only its progress is taken over. Any other change reloads the page.</summary>
    private async Task FollowStoreAsync()
    {
        StoreVersion stored = await ReadAsync(ReadVersionAsync);
        bool stillRunning = stored.LatestRun is { FinishedAt: null } && latest is { FinishedAt: null };
        if (stillRunning)
            latest = stored.LatestRun;
        else if (stored.LatestRun != latest || stored.Revision != revision || !Loaded)
            await ReloadAsync();
    }

    private string Figure(Func<RunTotals, double> figure) =>
        LatestTotals is { } plan ? Show.Units(figure(plan)) : Show.Missing;

    private string Change(Func<RunTotals, double> figure)
    {
        if (totals is [.., RunTotals before, RunTotals last] && figure(before) > 0)
        {
            double growth = figure(last) / figure(before) - 1;
            return $"{growth:+0%;−0%;0%} on the plan before";
        }

        return "in this plan";
    }

    private async Task PlanAsync(DateOnly? date, int attempt)
    {
        bool started = await TryAsync(() => Desk.TickAsync(date, attempt));
        if (started)
            await ReloadAsync();
    }

    /// <summary>What changes when a run moves on, or input comes in.</summary>
    private sealed record StoreVersion(Run? LatestRun, int Revision);

    private sealed record Fleet(Timeline Timeline, StoreVersion Version, int SkuCount, RunTotals[] Totals);

    private sealed record Attention(List<AlertCount> Alerts, List<Order> MostAtStake, List<Failure> Failures)
    {
        public static Attention None => new([], [], []);
    }

    /// <summary>A chart of one series. The list is kept, since a chart is built anew for another list.</summary>
    private sealed record Trend(string Title, Series[] Content, bool IsShare)
    {
        public static Trend Of(Series series, bool isShare = false) => new(series.Name, [series], isShare);
    }
}
