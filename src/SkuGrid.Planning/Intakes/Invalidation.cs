using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What a change to one SKU's input makes out of date.</summary>
/// <param name="Refit">Whether the SKU's fit must start again.</param>
/// <param name="PoolFrom">
/// The first period that changed, if any. A pool that has learned from it must learn again.
/// </param>
internal readonly record struct Invalidation(bool Refit, Period? PoolFrom = null)
{
    public static Invalidation None => default;

    /// <summary>Sales or the retailer's forecasts have changed, from a period on.</summary>
    /// <param name="changed">That period.</param>
    /// <param name="planned">The SKU's last tick, whose fit had seen all periods before it.</param>
    public static Invalidation OfHistory(Period changed, Period? planned) =>
        new(Refit: planned is { } lastTick && changed < lastTick, PoolFrom: changed);

    /// <summary>An item's settings have changed. Most of them only bear on orders to come.</summary>
    /// <param name="before">The settings as they were.</param>
    /// <param name="after">As they are.</param>
    /// <param name="listed">The period of the SKU's first row of sales.</param>
    /// <param name="planned">Its last tick.</param>
    public static Invalidation OfSettings(Item before, Item after, Period? listed, Period? planned)
    {
        bool poolSeesItDifferently =
            before.Group != after.Group || before.Divisible != after.Divisible || before.ReplacedBy != after.ReplacedBy;
        if (poolSeesItDifferently)
        {
            Period? firstSeen = listed ?? planned - 1;
            return firstSeen is { } first ? OfHistory(first, planned) : None;
        }

        bool readsSalesDifferently =
            before.TakesBackorders() != after.TakesBackorders()
            || before.TalliesSizes() != after.TalliesSizes()
            || before.Like != after.Like;
        return new(Refit: readsSalesDifferently);
    }

    /// <summary>A count that comes after its period was planned says whether the period before sold out.</summary>
    public static Invalidation OfCount(Period counted, Period? planned) =>
        new(Refit: planned is { } lastTick && counted <= lastTick);

    /// <summary>Waste that is reported after its period was booked has the stock book rolled again.</summary>
    public static Invalidation OfWaste(Period thrownAway, Period? planned) =>
        new(Refit: planned is { } lastTick && thrownAway < lastTick);

    /// <summary>
    /// Sales have come for a period that had none. If ticks passed over it as missing, it now says something of every
    /// SKU that they planned, even of those without a row.
    /// </summary>
    public static Invalidation OfNewSalesPeriod(Period period, Period? latestPlanned) =>
        OfHistory(period, latestPlanned);
}
