using System.Security.Cryptography;
using System.Text;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Proposing;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Reads, a batch of SKUs at a time, what their grains need for one run. Parts share it.</summary>
/// <param name="run">The run.</param>
/// <param name="history">Reads the sales.</param>
/// <param name="pool">What was learned across all SKUs.</param>
/// <param name="poolVersion">Names the pool.</param>
/// <param name="hasOpenOrderList">Whether the open orders of the whole fleet were given for the period.</param>
/// <param name="supply">What is known of the suppliers.</param>
/// <param name="doubts">The notes about the data, by their subject.</param>
internal sealed class TickFeed(
    Run run,
    HistoryReader history,
    Pool pool,
    string poolVersion,
    bool hasOpenOrderList,
    SupplyFeed supply,
    ILookup<SkuId, string> doubts
)
{
    private const int VersionDigits = 16;

    public string PoolVersion => poolVersion;

    public PeriodCalendar Calendar => history.Calendar;

    /// <summary>The run's pool must have been stored.</summary>
    public static async Task<TickFeed> OpenAsync(Session session, Run run, HistoryReader history)
    {
        string storedPool = await PoolRow.JsonForAsync(session, history.Window)
            ?? throw new StoreUnavailableException("The store has lost what was learned for this tick.");
        DateOnly firstBooked = history.Calendar.Start(run.Period - Shelf.Periods);
        return new(
            run,
            history,
            StoredJson.ReadPool(storedPool),
            VersionOf(storedPool),
            await session.HasWholeListAsync(run.Period),
            await SupplyFeed.OpenAsync(session, run, history.Calendar, firstBooked),
            await session.DoubtsAsync(run.Period)
        );
    }

    public async Task<(SkuRow Sku, TickInput Input)[]> ReadAsync(Session session, SkuRange batch)
    {
        List<SkuRow> skus = await session.SkusInAsync(batch);
        SkuHistory[] histories = await history.ReadAsync(session, skus, HistoryStart, run.Period);
        BatchNews news = await ReadNewsAsync(session, skus);
        return [.. skus.Select((sku, index) => (sku, InputFor(sku, histories[index], news)))];
    }

    // A pool is named by its content, so that learning the same again refits nothing.
    private static string VersionOf(string storedPool)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(storedPool));
        return Convert.ToHexStringLower(hash)[..VersionDigits];
    }

    private static FitProgress ProgressOf(SkuRow sku) =>
        new(sku.Listed, sku.Planned, sku.Refit, sku.PoolVersion) { Borrows = sku.Item.Like is not null };

    private bool NeedsRefit(SkuRow sku) => ProgressOf(sku).NeedsRefit(poolVersion, run.Attempt);

    private Period HistoryStart(SkuRow sku) => ProgressOf(sku).HistoryStart(run.Period, pool.Window, NeedsRefit(sku));

    private async Task<BatchNews> ReadNewsAsync(Session session, List<SkuRow> skus)
    {
        int firstId = skus[0].Id;
        int lastId = skus[^1].Id;
        Period oldestTick = skus.Min(sku => sku.Planned ?? run.Period);

        // A replan books again the receipts of the attempt before, and a new SKU learns from earlier ones that it gets
        // any.
        bool needsOldReceipts = run.Attempt > 1 || skus.Any(sku => sku.Planned is null);
        Period receiptsFrom = needsOldReceipts ? oldestTick - Shelf.Periods : oldestTick;

        // A new SKU that replaces another has been handed that one's orders, as of its last tick.
        bool hasNewHeir = skus.Any(sku => sku.Planned is null && sku.Item.Replaces is not null);

        var openOrders = await session.OpenOrdersAsync(run.Period, firstId, lastId);

        // A refit also takes in counts that came late, or before the SKU's first tick.
        Period bookedFrom = Period.Later(skus.Min(HistoryStart), run.Period - Shelf.Periods);
        bool hasFresh = skus.Any(sku => sku.Item.ShelfLife is not null);
        return new(
            await ReadCountsAsync(session, skus, bookedFrom),
            hasFresh ? await session.LotsAsync(firstId, lastId, bookedFrom) : null,
            await session.WasteAsync(
                firstId,
                lastId,
                history.Calendar.Start(Period.Later(skus.Min(HistoryStart), oldestTick - Shelf.Periods))
            ),
            openOrders.ToLookup(row => row.Id, row => row.Order),
            await session.ReceiptsAsync(firstId, lastId, receiptsFrom, history.Calendar),
            await session.AmendmentsAsync(firstId, lastId, hasNewHeir ? new(0) : oldestTick),
            await session.OverridesAsync(run.Period, firstId, lastId),
            await ReadHistoriesOfLikeAsync(session, skus)
        );
    }

    private async Task<ILookup<int, StockCount>> ReadCountsAsync(Session session, List<SkuRow> skus, Period from)
    {
        List<(int Id, StockCount Count)> counts = [];
        foreach (Period period in Period.Range(from, run.Period + 1))
            counts.AddRange(await session.CountsAsync(period, skus[0].Id, skus[^1].Id));

        return counts.ToLookup(row => row.Id, row => row.Count);
    }

    private async Task<Dictionary<int, Observation[]>> ReadHistoriesOfLikeAsync(Session session, List<SkuRow> skus)
    {
        Dictionary<int, Observation[]> histories = [];
        foreach (SkuRow sku in skus)
        {
            if (sku.Item.Like is not { } code || !NeedsRefit(sku))
                continue;

            SkuId likeId = sku.Item.Id with { Sku = code };
            Dictionary<SkuId, SkuRow> found = await session.SkusAsync([likeId]);
            if (!found.TryGetValue(likeId, out SkuRow? like))
                continue;
            SkuHistory[] read = await history.ReadAsync(session, [like], _ => HistoryStart(sku), run.Period);
            histories[sku.Id] = read[0].Series;
        }

        return histories;
    }

    private string[] DoubtsAbout(SkuId id)
    {
        if (doubts.Count == 0)
            return [];
        return [.. doubts[id].Union(doubts[Doubt.AllAt(id.Location)]).Union(doubts[Doubt.Everything])];
    }

    private TickInput InputFor(SkuRow sku, SkuHistory past, BatchNews news)
    {
        Period historyStart = HistoryStart(sku);
        SupplierClosure[] closures = supply.ClosuresOf(sku.Item);
        bool isJoint = supply.IsSettledJointly(sku.Item);
        double[]? leadTimes = supply.LeadTimesOf(sku.Item);
        int reach = TickInput.Reach(new(sku.Item, history.Calendar, closures), history.Calendar, isJoint, leadTimes);

        // Past its cover an order looks at what would be left, and in some cases at all that will ever sell.
        int toEndOfLife = past.Forecasts.Length > 0 || isJoint ? ComingDemand.LookAhead(history.Calendar) : 0;
        int furthest = reach + Leftovers.Reach(history.Calendar) + toEndOfLife;
        bool hasList = hasOpenOrderList || news.OpenOrders.Contains(sku.Id);
        return new()
        {
            Calendar = history.Calendar,
            Period = run.Period,
            Attempt = run.Attempt,
            Item = sku.Item,
            Prior = pool.For(sku.Item),
            History = past.Series,
            Refit = NeedsRefit(sku),
            Counts = [.. news.Counts[sku.Id].Where(count => count.Period >= historyStart)],
            Lots = [.. news.Lots?[sku.Id].Where(lot => lot.Counted >= historyStart) ?? []],
            Discarded = [.. news.Waste[sku.Id].Where(row => row.Date >= history.Calendar.Start(historyStart))],
            Receipts = [.. news.Receipts[sku.Id]],
            OpenOrders = hasList ? [.. news.OpenOrders[sku.Id].Where(order => order.Quantity > 0)] : null,
            Forecasts = past.Forecasts,
            Shut = past.Closures.ExpectedFrom(run.Period, reach, past.Announced.Events),
            Announced = past.Announced.Between(history.Calendar, historyStart, run.Period + furthest),
            SupplierClosures = closures,
            Account = supply.AccountOf(sku.Item),
            IsSettledJointly = isJoint,
            LeadTimes = leadTimes,
            Amendments = [.. news.Amendments[sku.Id]],
            HistoryOfLike = news.HistoriesOfLike.GetValueOrDefault(sku.Id, []),
            Doubts = DoubtsAbout(sku.Item.Id),
            Override = news.Overrides.GetValueOrDefault(sku.Id),
        };
    }

    /// <summary>All but the sales, by SKU id.</summary>
    private sealed record BatchNews(
        ILookup<int, StockCount> Counts,
        ILookup<int, CountedLot>? Lots,
        ILookup<int, DatedUnits> Waste,
        ILookup<int, OpenOrder> OpenOrders,
        ILookup<int, Receipt> Receipts,
        ILookup<int, Amendment> Amendments,
        Dictionary<int, Override> Overrides,
        Dictionary<int, Observation[]> HistoriesOfLike
    );
}
