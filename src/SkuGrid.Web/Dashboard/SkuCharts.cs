using SkuGrid.Planning.Ticks;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard;

/// <summary>The series of the two charts on a SKU's page.</summary>
internal static class SkuCharts
{
    public static Series[] SalesAndForecast(SkuState state, SalesPoint[] past, SkuOutlook[] ahead)
    {
        Sample[] band = [.. ahead.Select(outlook => new Sample(outlook.Period.Number, outlook.High, outlook.Low))];
        Sample[] sales = [.. past.Select(Sold)];
        Sample[] forecast = [.. ahead.Select(outlook => new Sample(outlook.Period.Number, outlook.Forecast))];
        Sample[] soldOut = [.. past.Where(seen => WasSoldOut(seen, state)).Select(Sold)];
        return
        [
            new("80% band", Mark.Band, Colour: 1, band),
            new("Sales", Mark.Line, Colour: 0, sales),
            new("Forecast", Mark.Dashed, Colour: 1, forecast),
            new("Sold out", Mark.Dots, Colour: 3, soldOut),
        ];

        Sample Sold(SalesPoint seen) => new(state.Calendar.PeriodOf(seen.Date).Number, seen.Sold);
    }

    public static Series[] ProjectedStock(SkuOutlook[] ahead)
    {
        Sample[] stock = [.. ahead.Select(outlook => new Sample(outlook.Period.Number, outlook.Stock))];
        IEnumerable<SkuOutlook> deliveries = ahead.Where(outlook => outlook.Arriving > 0);
        Sample[] arrivals = [.. deliveries.Select(outlook => new Sample(outlook.Period.Number, outlook.Arriving))];
        return [new("Stock", Mark.Area, Colour: 2, stock), new("Arrivals", Mark.Dots, Colour: 4, arrivals)];
    }

    /// <summary>As it was reported, or else by the books.</summary>
    private static bool WasSoldOut(SalesPoint seen, SkuState state)
    {
        if (seen.InStock is { } inStock)
            return !inStock;

        return state.Shelf.SoldOut.Contains(state.Calendar.PeriodOf(seen.Date));
    }
}
