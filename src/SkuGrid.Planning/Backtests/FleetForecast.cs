using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>One SKU's coming periods.</summary>
internal sealed record SkuForecast(SkuId Id, PeriodForecast[] Periods);

/// <summary>Forecasts the periods after a history, as the first plan of a new store would.</summary>
internal static class FleetForecast
{
    /// <summary>Of the active SKUs, in the order of their codes. They are worked out as they are asked for.</summary>
    public static IEnumerable<SkuForecast> Of(SalesHistory history, int periods, CancellationToken cancellation)
    {
        var knowledge = ReplayKnowledge.Before(history.End, history);
        knowledge.Learn(pools: []);
        ReplayPeriod now = knowledge.Now;

        SkuForecast ForecastOf(int sku)
        {
            Item item = history.Items[sku];
            TickInput input = knowledge.InputFor(sku, item, now, explained: false);
            Period[] shut = now.Closures[item.Id.Location].ExpectedFrom(now.Period, periods, input.Announced.Events);
            ForecastInput known = (input with { Shut = shut }).ToForecast(Tick.FirstFit(input));
            return new(item.Id, PeriodForecast.Of(known, periods));
        }

        const int SkusAtOnce = 1000;
        IEnumerable<int> active = Enumerable.Range(0, history.Items.Count).Where(sku => history.Items[sku].Active);
        return active
            .Chunk(SkusAtOnce)
            .SelectMany(some => some.AsParallel().AsOrdered().WithCancellation(cancellation).Select(ForecastOf));
    }
}
