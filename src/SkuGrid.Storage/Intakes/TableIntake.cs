using SkuGrid.Planning.Doubting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Writes the tables of one input, other than its items. Each says whether it changed anything.</summary>
internal sealed class TableIntake(
    Session session,
    Input input,
    PeriodCalendar calendar,
    SkuEdits skus,
    Period? latestPlanned
)
{
    private readonly SalesIntake sales = new(session, input, calendar, skus);
    private readonly AnnouncementIntake announcements = new(session, input, calendar, skus, latestPlanned);
    private readonly DeliveryIntake deliveries = new(session, input, calendar, skus, latestPlanned);
    private readonly FreshIntake fresh = new(session, input, calendar, skus);
    private Invalidation ofWholeFleet;

    /// <param name="period">The period that counts and open orders are for.</param>
    /// <param name="storingSales">Told of the SKUs whose sales have been stored.</param>
    public async Task<bool> TakeAsync(Period? period, ReportProgress? storingSales)
    {
        bool changed = await sales.TakeAsync(storingSales);
        changed |= await TakeForecastsAsync();
        changed |= await announcements.TakeAsync(period);
        changed |= await deliveries.TakeReceiptsAsync();
        changed |= await fresh.TakeWasteAsync();
        if (input.SupplierClosures is { } closures)
            changed |= await session.SetClosuresAsync(closures);
        if (period is { } stockPeriod)
        {
            changed |= await TakeCountsAsync(stockPeriod);
            changed |= await fresh.TakeExpiriesAsync(stockPeriod);
            changed |= await deliveries.TakeOpenOrdersAsync(stockPeriod);
        }

        changed |= await TakeSalesPeriodsAsync();
        return changed;
    }

    public async Task MarkWhatIsOutOfDateAsync()
    {
        await session.SaveAsync(skus.Edited());
        await session.AddSellingAsync(calendar, sales.SellingChanges(), latestPlanned);
        if (skus.PoolInvalidFrom is { } changed)
            await PoolRow.DeleteIfLearnedFromAsync(session, changed);
        if (ofWholeFleet is { Refit: true, PoolFrom: { } passedOver })
            await session.RefitAllPlannedAfterAsync(passedOver);
        if (announcements.FleetChangedFrom is { } marked)
        {
            await PoolRow.DeleteIfLearnedFromAsync(session, marked);
            await session.RefitAllPlannedAfterAsync(marked);
        }
    }

    public Task<(bool Changed, List<SkuRow> Amended)> TakeOverridesAsync(Signature signature) =>
        session.SetOverridesAsync(input, skus.Rows, calendar, latestPlanned, signature);

    private async Task<bool> TakeSalesPeriodsAsync()
    {
        if (input.SalesDates.Count == 0)
            return false;

        int weekdays = UnfinishedPeriods.WeekdaysWithRows(input, calendar);
        if (weekdays != 0)
            await session.AddWeekdaysWithRowsAsync(weekdays);

        Period[] arrived = SalesPeriods.New(input, calendar, known: await session.SalesPeriodsAsync());
        if (arrived.Length == 0)
            return false;

        await session.AddSalesPeriodsAsync(arrived);
        ofWholeFleet = Invalidation.OfNewSalesPeriod(arrived[0], latestPlanned);
        skus.InvalidatePool(ofWholeFleet);
        return true;
    }

    private async Task<bool> TakeForecastsAsync()
    {
        bool changed = false;
        foreach (SkuRow[] batch in skus.InBatches(input.Forecasts.Keys))
        {
            DateOnly from = batch.Min(sku => input.Forecasts[sku.Item.Id].Min(forecast => forecast.Date));
            var stored = await session.ForecastsAsync(batch[0].Id, batch[^1].Id, from, DateOnly.MaxValue);

            List<(int SkuId, DatedForecast Forecast)> news = [];
            foreach (SkuRow sku in batch)
            {
                foreach (DatedForecast forecast in input.Forecasts[sku.Item.Id].Except(stored[sku.Id]))
                {
                    news.Add((sku.Id, forecast));
                    skus.Invalidate(sku.Item.Id, Invalidation.OfHistory(calendar.PeriodOf(forecast.Date), sku.Planned));
                }
            }

            await session.SaveForecastsAsync(news);
            changed |= news.Count > 0;
        }

        return changed;
    }

    private async Task<bool> TakeCountsAsync(Period period)
    {
        StockCount CountOf(SkuId id) => new(period, input.Counts[id], input.Incoming.GetValueOrDefault(id));
        static (int, double) Bare((int Id, StockCount Count) row) => (row.Id, row.Count.OnHand);

        (int Id, StockCount Count)[] counts = [.. input.Counts.Keys.Select(id => (skus[id].Id, CountOf(id)))];
        HashSet<int> changedIds = await session.SetCountsAsync(period, counts);
        foreach (SkuId id in input.Counts.Keys)
        {
            if (changedIds.Contains(skus[id].Id))
                skus.Invalidate(id, Invalidation.OfCount(period, skus[id].Planned));
        }

        bool couldBeStale = latestPlanned is { } planned && InputWarnings.CountsCouldBeStale(input, period, planned);
        if (couldBeStale && await session.LastCountedBeforeAsync(period) is { } latest)
        {
            var lastCounts = await session.CountsAsync(latest, counts.Min(row => row.Id), counts.Max(row => row.Id));
            if (
                InputWarnings.StaleCounts(counts.Select(Bare), lastCounts.Select(Bare), calendar.Start(latest)) is
                { } warning
            )
            {
                input.Warnings.Add(warning);
            }
        }

        return changedIds.Count > 0;
    }
}
