using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>Works out a SKU's coming periods from its grain's state, with the pool kept between calls.</summary>
internal sealed class Outlooks
{
    private MarkedPool? cached;

    /// <returns>Nothing between a correction of old sales, which drops the pool, and the next tick.</returns>
    public async Task<SkuOutlook[]> OfAsync(Inquiry store, SkuRow sku, SkuState state) =>
        await KnowledgeAsync(store, sku, state) is { } toForecast ? SkuOutlook.Of(state, toForecast) : [];

    /// <returns>Null between a correction of old sales and the next tick.</returns>
    public async Task<PeriodForecast[]?> ForecastAsync(Inquiry store, SkuRow sku, SkuState state, int periods) =>
        await KnowledgeAsync(store, sku, state) is { } toForecast
            ? PeriodForecast.Of(toForecast(periods), periods)
            : null;

    private Task<Func<int, ForecastInput>?> KnowledgeAsync(Inquiry store, SkuRow sku, SkuState state) =>
        store.ReadAsync<Func<int, ForecastInput>?>(async session =>
        {
            if (await PoolAsync(session) is not { } pool)
                return null;

            SkuHistory history = await SkuEndpoints.ReadHistoryAsync(session, sku, state.Period, state.Period);
            var now = new SkuPeriod(state.Item, state.Calendar, state.Period);
            return periods =>
            {
                Period[] shut = history.Closures.ExpectedFrom(state.Period, periods, history.Announced.Events);
                var future = new KnownFuture(history.Forecasts, shut) { Announced = history.Announced };
                return new(now, state.Fit, pool.For(state.Item), future);
            };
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
