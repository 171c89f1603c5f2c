using System.Security.Cryptography;
using System.Text;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Reads, a batch of SKUs at a time, what their grains need for one run.</summary>
internal sealed class TickFeed(Run run, HistoryReader history, string storedPool, bool hasOpenOrders, List<SupplierClosure> supplierClosures)
{
    private readonly Pool pool = StoredJson.Read<Pool>(storedPool);

    /// <summary>Names the pool by its content, so that learning the same again refits nothing.</summary>
    public string PoolVersion { get; } = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(storedPool)))[..16];

    public static async Task<TickFeed> OpenAsync(Database database, Run run, CancellationToken cancellation)
    {
        HistoryReader history = await database.ReadAsync(session => HistoryReader.OpenAsync(session, run.Period));
        return new(
            run,
            history,
            await PoolRow.GetOrLearnAsync(database, history, run, cancellation),
            (await database.ReadAsync(session => session.QueryAsync("SELECT period FROM open_order_lists WHERE period = $1", row => 0, run.Period))).Count > 0,
            await database.ReadAsync(session => session.ClosuresAsync(history.Calendar.Start(run.Period - Shelf.Periods))));
    }

    public async Task<(SkuRow Sku, TickInput Input)[]> ReadAsync(Session session, int afterId, int count)
    {
        List<SkuRow> skus = await session.SkusAfterAsync(afterId, count);
        (int firstId, int lastId) = (skus[0].Id, skus[^1].Id);
        SkuHistory[] histories = await history.ReadAsync(session, skus, HistoryStart, run.Period);

        // A refit also takes in counts that came late, or before the SKU's first tick.
        int since = skus.Min(sku => sku.Planned ?? run.Period);
        List<(int Id, StockCount Count)> counts = [];
        for (int period = Math.Max(skus.Min(HistoryStart), run.Period - Shelf.Periods); period <= run.Period; period++)
            counts.AddRange((await session.CountsAsync(period, firstId, lastId)).Select(row => (row.Id, new StockCount(period, row.OnHand))));
        ILookup<int, StockCount> countsById = counts.ToLookup(row => row.Id, row => row.Count);
        ILookup<int, OpenOrder> open = (await session.OpenOrdersAsync(run.Period, firstId, lastId)).ToLookup(row => row.Id, row => row.Order);

        // A replan books again the receipts of the attempt before, and a new SKU learns from earlier ones that it gets any.
        ILookup<int, Receipt> receipts = await session.ReceiptsAsync(firstId, lastId, run.Attempt > 1 || skus.Any(sku => sku.Planned is null) ? since - Shelf.Periods : since, history.Calendar);
        ILookup<int, Amendment> amendments = await session.AmendmentsAsync(firstId, lastId, since);
        Dictionary<int, Override> overrides = await session.OverridesAsync(run.Period, firstId, lastId);
        SupplierClosure[][] closed = [.. skus.Select(sku => SupplierClosure.Of(supplierClosures, sku.Item))];
        return
        [
            .. skus.Select((sku, i) => (sku, new TickInput
            {
                Calendar = history.Calendar,
                Period = run.Period,
                Attempt = run.Attempt,
                Item = sku.Item,
                Prior = pool.For(sku.Item),
                History = histories[i].Series,
                Refit = NeedsRefit(sku),
                Counts = [.. countsById[sku.Id].Where(counted => counted.Period >= HistoryStart(sku))],
                Receipts = [.. receipts[sku.Id]],
                OpenOrders = hasOpenOrders || open.Contains(sku.Id) ? [.. open[sku.Id].Where(order => order.Quantity > 0)] : null,
                Forecasts = histories[i].Forecasts,
                Shut = histories[i].Closures.ExpectedFrom(run.Period, TickInput.Reach(sku.Item, closed[i])),
                SupplierClosures = closed[i],
                Amendments = [.. amendments[sku.Id]],
                Override = overrides.GetValueOrDefault(sku.Id),
            })),
        ];
    }

    private bool NeedsRefit(SkuRow sku) => sku.Refit || sku.PoolVersion != PoolVersion || run.Attempt > 1;

    // A refit reads the pool's window, and at least the periods in the SKU's stock book.
    private int HistoryStart(SkuRow sku) => !NeedsRefit(sku) && sku.Planned is { } planned
        ? planned
        : Math.Min(Math.Max(sku.Listed ?? run.Period, pool.Window.From), (sku.Planned ?? run.Period) - Shelf.Periods);
}
