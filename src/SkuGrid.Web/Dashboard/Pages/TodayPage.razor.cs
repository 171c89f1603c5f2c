using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>The latest plan: each supplier's order, the deliveries that are due, and what needs attention.</summary>
public partial class TodayPage
{
    private const int DeliveriesShown = 12;

    private Run? latest;
    private DateOnly? nextDate;
    private int skuCount;
    private int revision;
    private bool inputChanged;
    private Morning morning = Morning.Empty;

    internal override int PageSize => 12;

    private SkuFilter Accounts => new(Location: Location, Supplier: Supplier);

    private string WelcomeHeading =>
        skuCount == 0
            ? "Three steps to your first orders"
            : $"{Shop.Units(skuCount)} SKUs are waiting for their first plan";

    private bool CanPlan => CanWrite && latest?.FinishedAt is not null;

    private string LastPeriod => $"last {Shop.Calendar.Noun()}";

    private string Estimated => $"{LastPeriod}, estimated";

    private PurchaseOrder[] Orders =>
        [
            .. morning
                .Cards.Select(card => card.Order)
                .OfType<PurchaseOrder>()
                .Where(order => order.State != PurchaseState.Cancelled),
        ];

    private string ToOrder
    {
        get
        {
            double value = Orders.Sum(order => order.Value);
            return value > 0 ? Shop.Amount(value) : Shop.Counted(Orders.Sum(order => order.LineCount), "line");
        }
    }

    private string OrdersNote
    {
        get
        {
            int drafts = Orders.Count(order => order.State == PurchaseState.Draft);
            string orders = Shop.Counted(Orders.Length, "order");
            return drafts == 0 ? orders : $"{orders}, {Shop.Units(drafts)} to approve";
        }
    }

    internal override async Task LoadListAsync()
    {
        StoreVersion version = await ReadAsync(ReadVersionAsync);
        Timeline timeline = await ReadAsync(StoreRow.TimelineAsync);
        skuCount = await ReadAsync(SkuRows.CountSkusAsync);
        morning = version.LatestRun is { FinishedAt: not null } finished
            ? await ReadAsync(session => Morning.ReadAsync(session, finished, Accounts, Shop.Calendar))
            : Morning.Empty;

        latest = version.LatestRun;
        revision = version.Revision;
        inputChanged = latest is null || latest.Revision != revision;
        nextDate = NextDate(timeline, latest);
    }

    /// <inheritdoc/>
    protected override void OnInitialized() => Watch(FollowStoreAsync);

    private static async Task<StoreVersion> ReadVersionAsync(Session session)
    {
        Run? latestRun = await RunLookup.LatestAsync(session);
        int storedRevision = await session.RevisionAsync();
        return new StoreVersion(latestRun, storedRevision);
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

    private string Progress(Run run)
    {
        string period = Shop.Period(run.Date);
        if (run.FinishedAt is not { } finished)
            return $"Planning {period}: {Shop.Units(run.Done)} of {Shop.Units(run.Total)} SKUs.";

        return $"Orders for {period} are ready. Planned {Show.Time(finished)}.";
    }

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

    private async Task PlanAsync(DateOnly? date, int attempt)
    {
        bool started = await TryAsync(() => Desk.TickAsync(date, attempt));
        if (started)
            await ReloadAsync();
    }

    /// <summary>What changes when a run moves on, or input comes in.</summary>
    private sealed record StoreVersion(Run? LatestRun, int Revision);
}
