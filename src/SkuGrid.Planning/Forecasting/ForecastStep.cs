using SkuGrid.Inventory;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Forecasting;

/// <summary>What is known of the coming periods, besides what past sales show.</summary>
/// <param name="Forecasts">The retailer's own, in order.</param>
/// <param name="Shut">The periods in which the location will be shut.</param>
internal sealed record KnownFuture(RetailerForecast[] Forecasts, Period[] Shut)
{
    public Announcements Announced { get; init; } = Announcements.None;

    /// <summary>The lifts of the coming periods, where they have been worked out already.</summary>
    public Lift[]? Lifts { get; init; }
}

/// <param name="Now">The SKU and the first period to forecast.</param>
/// <param name="Fit">Its demand.</param>
/// <param name="Prior">What the pool lends it.</param>
/// <param name="Future">What else is known.</param>
internal sealed record ForecastInput(SkuPeriod Now, DemandFit Fit, Prior Prior, KnownFuture Future);

/// <summary>The demand of the period being planned and of those after it.</summary>
/// <param name="Periods">As far as the order must look.</param>
/// <param name="Forecaster">Looks further, for the few orders that need it.</param>
internal sealed record DemandForecast(Demand[] Periods, Forecaster Forecaster);

/// <summary>The third step of a tick: what is coming?</summary>
internal static class ForecastStep
{
    public static DemandForecast Run(ForecastInput input, OrderTiming timing)
    {
        // Orders for demand that waits are weighed by how long each unit will stay.
        int beyondCover = input.Now.Item.TakesBackorders() ? ComingDemand.LookAhead(input.Now.Calendar) : 0;
        var forecaster = new Forecaster(input);
        return new(forecaster.Next(timing.Horizon + beyondCover), forecaster);
    }
}
