using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>What has happened to one SKU, and what is known to be coming.</summary>
/// <param name="Sales">By period, without those that are missing.</param>
/// <param name="Orders">Oldest first.</param>
/// <param name="Arrivals">The units that came, or were taken to have, by period.</param>
/// <param name="Announced">Its promotions and events.</param>
/// <param name="Ahead">Its coming periods; none between a correction of old sales and the next plan.</param>
internal sealed record SkuStory(
    SalesPoint[] Sales,
    Order[] Orders,
    Dictionary<Period, double> Arrivals,
    Announcements Announced,
    SkuOutlook[] Ahead
)
{
    private const int MonthsTold = 36;
    private const int DaysOrWeeksTold = 64;

    public static async Task<SkuStory> ReadAsync(Inquiry store, Outlooks outlooks, SkuRow sku, SkuState state)
    {
        int periods = state.Calendar.Kind == PeriodKind.Month ? MonthsTold : DaysOrWeeksTold;
        Period from = state.Period - periods;
        SkuPast past = await SkuEndpoints.HistoryAsync(sku.Item.Id.Sku, sku.Item.Id.Location, store, periods);
        SkuHistory history = await store.ReadAsync(session =>
            SkuEndpoints.ReadHistoryAsync(session, sku, from, state.Period)
        );
        ILookup<int, Receipt> receipts = await store.ReadAsync(session =>
            session.ReceiptsAsync(sku.Id, sku.Id, from, state.Calendar)
        );

        // Receipts go before the books, which reach less far back and do not have today's yet.
        var arrivals = state
            .Shelf.ArrivedBetween(from, state.Period)
            .ToDictionary(each => each.Period, each => each.Quantity);
        foreach (
            IGrouping<Period, Receipt> ofPeriod in receipts[sku.Id]
                .Where(each => each.Period >= from)
                .GroupBy(each => each.Period)
        )
        {
            arrivals[ofPeriod.Key] = ofPeriod.Sum(receipt => receipt.Quantity);
        }

        SalesPoint[] sales = [.. past.Sales.Where(seen => seen.Trading != Trading.Missing)];
        return new(sales, [.. past.Orders], arrivals, history.Announced, await outlooks.OfAsync(store, sku, state));
    }
}
