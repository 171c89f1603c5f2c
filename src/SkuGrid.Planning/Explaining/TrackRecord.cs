using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Explaining;

/// <summary>What an order carries over from the one before it, for the reports on stock and forecasts.</summary>
/// <param name="Idle">The periods of trade since the last sale.</param>
/// <param name="ForecastOfSold">What was expected of the last period; null where that cannot be judged.</param>
internal readonly record struct TrackRecord(int Idle, double? ForecastOfSold)
{
    /// <param name="now">The period being planned.</param>
    /// <param name="sales">Those since the tick before or, in a refit, all.</param>
    /// <param name="before">The order of the tick before.</param>
    /// <param name="isRefit">Whether the sales start again from the beginning.</param>
    public static TrackRecord Of(SkuPeriod now, ReadOnlySpan<Observation> sales, Order? before, bool isRefit)
    {
        int idleBefore = isRefit ? 0 : before?.Idle ?? 0;
        bool lastWasOpen = sales is [.., { Trading: Trading.Open }];
        return new(IdleAfter(sales, idleBefore), lastWasOpen ? ForecastOfLastPeriod(now, before) : null);
    }

    private static int IdleAfter(ReadOnlySpan<Observation> sales, int idleBefore)
    {
        int idle = 0;
        for (int index = sales.Length - 1; index >= 0; index--)
        {
            if (sales[index].Sold > 0)
                return idle;

            if (sales[index].ShowsDemand())
                idle++;
        }

        return idleBefore + idle;
    }

    private static double? ForecastOfLastPeriod(SkuPeriod now, Order? before)
    {
        if (before is null)
            return null;

        int periodsSince = now.Period - now.Calendar.PeriodOf(before.Date);
        return periodsSince switch
        {
            0 => before.ForecastOfSold,
            1 => before.ForecastNow,
            _ => null,
        };
    }
}
