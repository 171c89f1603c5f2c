using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Ticks;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>Works out a SKU's coming periods from its grain's state, with the pool kept between calls.</summary>
internal sealed class Outlooks(Database database)
{
    private MarkedPool? cached;

    /// <returns>Nothing between a correction of old sales, which drops the pool, and the next tick.</returns>
    public Task<SkuOutlook[]> OfAsync(SkuRow sku, SkuState state) =>
        database.ReadAsync(async session =>
        {
            Pool? pool = await PoolAsync(session);
            SkuHistory history = await SkuEndpoints.ReadHistoryAsync(session, sku, state.Period, state.Period);
            return pool is null ? [] : SkuOutlook.Of(state, pool.For(state.Item), history.Forecasts, history.Closures);
        });

    private async Task<Pool?> PoolAsync(Session session)
    {
        // All pages share the field, so it is read once.
        MarkedPool? known = cached;
        if (await PoolRow.StoredAsync(session, known?.Mark) is not (string mark, Pool newer))
            return known?.Pool;

        cached = new MarkedPool(mark, newer);
        return newer;
    }

    private sealed record MarkedPool(string Mark, Pool Pool);
}
