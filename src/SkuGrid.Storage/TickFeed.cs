using System.Security.Cryptography;
using System.Text;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>Reads, a batch of SKUs at a time, what their grains need for one run.</summary>
internal sealed class TickFeed(Run run, HistoryReader history, string storedPool, bool hasOpenOrders)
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
            (await database.ReadAsync(session => session.QueryAsync("SELECT period FROM open_order_lists WHERE period = $1", row => 0, run.Period))).Count > 0);
    }

    public async Task<(SkuRow Sku, TickInput Input)[]> ReadAsync(Session session, int afterId, int count)
    {
        List<SkuRow> skus = await session.SkusAfterAsync(afterId, count);
        (int firstId, int lastId) = (skus[0].Id, skus[^1].Id);
        SkuHistory[] histories = await history.ReadAsync(session, skus, HistoryStart, run.Period);

        // A count that came after its period was planned is taken in by the next tick.
        List<(int Id, StockCount Count)> counts = [];
        foreach (int period in await session.QueryAsync("SELECT period FROM runs WHERE period >= $1 ORDER BY period", row => row.GetInt32(0), skus.Min(sku => sku.Planned ?? run.Period)))
        {
            counts.AddRange(await session.QueryAsync(
                "SELECT sku_id, on_hand FROM counts WHERE period = $1 AND sku_id BETWEEN $2 AND $3", row => (row.GetInt32(0), new StockCount(period, row.GetDouble(1))), period, firstId, lastId));
        }

        ILookup<int, StockCount> countsById = counts.ToLookup(row => row.Id, row => row.Count);
        ILookup<int, OpenOrder> open = (await session.QueryAsync(
            "SELECT sku_id, due_period, quantity FROM open_orders WHERE period = $1 AND sku_id BETWEEN $2 AND $3 ORDER BY sku_id, due_period",
            row => (Id: row.GetInt32(0), Order: new OpenOrder(row.GetInt32(1), row.GetDouble(2))),
            run.Period,
            firstId,
            lastId)).ToLookup(row => row.Id, row => row.Order);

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
                Counts = [.. countsById[sku.Id]],
                OpenOrders = hasOpenOrders ? [.. open[sku.Id]] : null,
                Forecasts = histories[i].Forecasts,
                Shut = histories[i].Closures.ExpectedFrom(run.Period, sku.Item.Horizon()),
            })),
        ];
    }

    private bool NeedsRefit(SkuRow sku) => sku.Refit || sku.PoolVersion != PoolVersion || run.Attempt > 1;

    // A refit reads the pool's window, and at least the periods in the SKU's stock book.
    private int HistoryStart(SkuRow sku) => !NeedsRefit(sku) && sku.Planned is { } planned
        ? planned
        : Math.Min(Math.Max(sku.Listed ?? run.Period, pool.Window.From), sku.Planned - Shelf.Periods ?? run.Period);
}
