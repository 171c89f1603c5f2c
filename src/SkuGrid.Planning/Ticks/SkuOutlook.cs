using SkuGrid.Inventory;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Ticks;

/// <summary>One coming period of a SKU, if no further order is placed.</summary>
/// <param name="Period">The period.</param>
/// <param name="Forecast">Expected demand.</param>
/// <param name="Low">Demand is below this in one period of ten.</param>
/// <param name="High">And above this in one of ten.</param>
/// <param name="Arriving">Units due.</param>
/// <param name="Stock">Expected stock after they arrive; below 0 it is a backlog.</param>
internal sealed record SkuOutlook(
    Period Period,
    double Forecast,
    double Low,
    double High,
    double Arriving,
    double Stock
)
{
    private const int MostPeriods = 120;
    private const int DaysBeyondHorizon = 10;
    private const int LongerPeriodsBeyondHorizon = 5;

    /// <summary>From the period last planned until well after its order has arrived.</summary>
    /// <param name="state">The SKU.</param>
    /// <param name="toForecast">Gives what is known of so many coming periods.</param>
    public static SkuOutlook[] Of(SkuState state, Func<int, ForecastInput> toForecast)
    {
        int beyond = state.Calendar.Kind == PeriodKind.Day ? DaysBeyondHorizon : LongerPeriodsBeyondHorizon;
        int periods = Math.Min(MostPeriods, state.Order.Horizon(state.Calendar) + beyond);
        ForecastInput input = toForecast(periods);
        double[] arrivals = state.Pipeline.Schedule(state.Period, periods);
        double[] stock = ExpectedStock(state, arrivals, new Forecaster(input).Next(periods));

        SkuOutlook Of(PeriodForecast coming, int ahead) =>
            new(state.Period + ahead, coming.Mean, coming.P10, coming.P90, arrivals[ahead], stock[ahead]);
        return [.. PeriodForecast.Of(input, periods).Select(Of)];
    }

    private static double[] ExpectedStock(SkuState state, double[] arrivals, Demand[] demand)
    {
        if (AgedStock.Of(state.Item with { Divisible = true }) is { } aged)
            return StockByAge(state, aged, arrivals, demand);

        double[] supply = [.. arrivals];
        supply[0] += state.Order.OnHand;
        return state.Item.TakesBackorders() ? NetStock(supply, demand) : ProjectedStock(supply, demand);
    }

    // Fresh goods are followed as if demand were its mean.
    private static double[] StockByAge(SkuState state, AgedStock aged, double[] arrivals, Demand[] demand)
    {
        aged.Reset(state.Shelf.Lots());
        double[] stock = new double[arrivals.Length];
        for (int ahead = 0; ahead < stock.Length; ahead++)
        {
            Period period = state.Period + ahead;
            aged.ExpireBefore(period);
            aged.Receive(period, arrivals[ahead]);
            stock[ahead] = aged.Total;
            aged.Sell(period, demand[ahead].Mean);
        }

        return stock;
    }

    private static double[] NetStock(double[] supply, Demand[] demand)
    {
        double[] stock = new double[supply.Length];
        for (int ahead = 0; ahead < stock.Length; ahead++)
            stock[ahead] = supply.Take(ahead + 1).Sum() - ComingDemand.TotalMean(demand.AsSpan(0, ahead));
        return stock;
    }

    private static double[] ProjectedStock(double[] supply, Demand[] demand)
    {
        double[] sellable = demand[0].IsWhole ? Array.ConvertAll(supply, Math.Floor) : supply;
        double[] stock = new double[supply.Length];
        var projection = new Projection();
        for (int ahead = 0; ahead < stock.Length; ahead++)
        {
            projection.Project(sellable.AsSpan(0, ahead + 1), demand.AsSpan(0, ahead + 1));

            // Each period is approximated by itself, which must not make stock grow without a delivery.
            double most = sellable[ahead] + (ahead > 0 ? stock[ahead - 1] : 0);
            stock[ahead] = Math.Min(projection.ExpectedStock, most);
        }

        return stock;
    }
}
