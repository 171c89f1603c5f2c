using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>What a buyer has to see to, once a plan has finished.</summary>
internal sealed record Morning
{
    private const int AlertsShown = 8;

    public static Morning Empty { get; } = new();

    public List<SupplierCard> Cards { get; private init; } = [];

    /// <summary>The purchase orders that are due in the period planned, or late. The oldest comes first.</summary>
    public List<PurchaseOrder> Deliveries { get; private init; } = [];

    /// <summary>The drafts that nobody approved before this plan.</summary>
    public List<PurchaseOrder> Lapsed { get; private init; } = [];

    public List<AlertCount> Alerts { get; private init; } = [];

    public List<OrderLine> MostAtStake { get; private init; } = [];

    public List<Failure> Failures { get; private init; } = [];

    public List<DoubtCount> Doubts { get; private init; } = [];

    /// <summary>The new SKUs whose shelves were taken to be empty.</summary>
    public int Uncounted { get; private init; }

    public PeriodSums? Sums { get; private init; }

    public static async Task<Morning> ReadAsync(Session session, Run run, SkuFilter filter, PeriodCalendar calendar)
    {
        var accounts = new PurchaseFilter(Supplier: filter.Supplier, Location: filter.Location);
        List<PurchaseOrder> due = await session.PurchaseOrdersAsync(
            accounts with
            {
                OnlyOpen = true,
                DueBy = calendar.End(run.Period),
            }
        );
        IEnumerable<PurchaseOrder> sent = due.Where(order => order.State != PurchaseState.Draft);

        var alerts = new OrderFilter(run.Period, filter, OrderView.Alerts);
        return new()
        {
            Cards = await SupplierCard.ReadAllAsync(session, run, filter),
            Deliveries = [.. sent.OrderBy(order => (order.Due, order.Account()))],
            Lapsed = await session.PurchaseOrdersAsync(accounts with { LapsedIn = run.Period }),
            Alerts = await session.AlertCountsAsync(run.Period, filter),
            MostAtStake = await session.OrderLinesAsync(alerts, new("atStake", Descending: true, Skip: 0, AlertsShown)),
            Failures = await session.FailuresAsync(run.Period),
            Doubts = await session.DoubtCountsAsync(run.Period),
            Uncounted = await session.CountUncountedAsync(run.Period),
            Sums = (await session.SumsByPeriodAsync(filter, run.Period)).FirstOrDefault(),
        };
    }
}
