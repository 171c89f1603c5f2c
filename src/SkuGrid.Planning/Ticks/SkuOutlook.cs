using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>One coming period of a SKU, if no further order is placed.</summary>
/// <param name="Period">The period.</param>
/// <param name="Forecast">Expected demand.</param>
/// <param name="Low">Demand is below this in one period of ten.</param>
/// <param name="High">And above this in one of ten.</param>
/// <param name="Arriving">Units due.</param>
/// <param name="Stock">Expected stock after they arrive; below 0 it is a backlog.</param>
internal sealed record SkuOutlook(int Period, double Forecast, double Low, double High, double Arriving, double Stock)
{
    private const int Longest = 120;

    /// <summary>From the period last planned until well after its order has arrived.</summary>
    public static SkuOutlook[] Of(SkuState state, Prior prior, Forecast[] forecasts, ShopClosures closures)
    {
        int horizon = state.Calendar.PeriodOf(state.Order.Due) - state.Period + (state.Order.Cover ?? 1), count = Math.Min(Longest, horizon + (state.Calendar.Kind == PeriodKind.Day ? 10 : 5));
        Demand[] demand = state.Fit.Forecast(
            new() { Calendar = state.Calendar, Period = state.Period, Item = state.Item, Prior = prior, Forecasts = forecasts, Shut = closures.ExpectedFrom(state.Period, count) }, count);
        double[] arrivals = state.Pipeline.Schedule(state.Period, count), supply = [.. arrivals.Select((units, t) => units + (t == 0 ? state.Order.OnHand : 0))];
        var projection = new Projection();
        double Stock(int t)
        {
            if (state.Item.TakesBackorders())
                return supply.Take(t + 1).Sum() - demand.Take(t).Sum(period => period.Mean);
            projection.Project([.. supply.Take(t + 1).Select(units => demand[0].IsWhole ? Math.Floor(units) : units)], demand.AsSpan(0, t + 1));
            return projection.ExpectedStock;
        }

        return [.. demand.Select((period, t) => new SkuOutlook(state.Period + t, period.Mean, period.Fractile(0.9), period.Fractile(0.1), arrivals[t], Stock(t)))];
    }
}
