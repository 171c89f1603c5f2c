using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard;

/// <summary>The series of the two charts on a SKU's page.</summary>
internal sealed class SkuCharts(SkuState state, SkuStory story)
{
    private const double HalfPeriod = 0.5;

    private readonly Sample[] sales =
    [
        .. story.Sales.Select(seen => new Sample(state.Calendar.PeriodOf(seen.Date).Number, seen.Sold)),
    ];

    private readonly Sample[] forecast =
    [
        .. story.Ahead.Select(outlook => new Sample(outlook.Period.Number, outlook.Forecast)),
    ];

    private Sample[] Demand => field ??= [.. sales.Concat(forecast).DistinctBy(point => point.X)];

    public Series[] SalesAndForecast()
    {
        Sample[] band =
        [
            .. story.Ahead.Select(outlook => new Sample(outlook.Period.Number, outlook.High, outlook.Low)),
        ];
        Sample[] soldOut = [.. sales.Where((_, index) => WasSoldOut(story.Sales[index]))];
        HashSet<double> eventPeriods = [.. EventsCharted().Select(mark => (double)mark.Period.Number)];
        double top = sales.Concat(band).Select(point => point.Y).DefaultIfEmpty().Max();
        return
        [
            .. PromotionsCharted().Select(span => Shading(span, top)),
            new("80% band", Mark.Band, Colour: 1, band),
            new("Sales", Mark.Line, Colour: 0, sales),
            new("Forecast", Mark.Dashed, Colour: 1, forecast),
            new("Event", Mark.Dots, Colour: 2, [.. Demand.Where(point => eventPeriods.Contains(point.X))]),
            new("Sold out", Mark.Dots, Colour: 3, soldOut),
        ];
    }

    public Series[] StockAndOrders()
    {
        Sample AtItsDate(Order order, double units) => new(state.Calendar.PeriodOf(order.Date).Number, units);

        Sample[] past = [.. story.Orders.Select(order => AtItsDate(order, order.OnHand))];
        Sample[] ordered =
        [
            .. story.Orders.Where(order => order.Quantity > 0).Select(order => AtItsDate(order, order.Quantity)),
        ];
        Sample[] came =
        [
            .. story
                .Arrivals.Where(each => each.Value > 0)
                .OrderBy(each => each.Key)
                .Select(each => new Sample(each.Key.Number, each.Value)),
        ];
        Sample[] projected = [.. story.Ahead.Select(outlook => new Sample(outlook.Period.Number, outlook.Stock))];
        Sample[] due =
        [
            .. story
                .Ahead.Where(outlook => outlook.Arriving > 0)
                .Select(outlook => new Sample(outlook.Period.Number, outlook.Arriving)),
        ];
        return
        [
            new("Opening stock", Mark.Area, Colour: 2, past),
            new("Without later orders", Mark.Dashed, Colour: 2, projected),
            new("Ordered", Mark.Dots, Colour: 0, ordered),
            new("Delivered", Mark.Dots, Colour: 1, came),
            new("Due", Mark.Dots, Colour: 4, due),
        ];
    }

    public IEnumerable<PromotionSpan> PromotionsCharted() =>
        story.Announced.Promotions.Where(span =>
            span.IsPromoted && IsCharted(state.Calendar.PeriodOf(span.From), state.Calendar.PeriodOf(span.To))
        );

    public IEnumerable<EventMark> EventsCharted() =>
        story.Announced.Events.Where(mark => mark.Offset == 0 && IsCharted(mark.Period, mark.Period));

    private bool IsCharted(Period first, Period last) =>
        Demand is [var start, ..] points && last.Number >= start.X && first.Number <= points[^1].X;

    private Series Shading(PromotionSpan span, double top)
    {
        double left = Math.Max(Demand[0].X, state.Calendar.PeriodOf(span.From).Number - HalfPeriod);
        double right = Math.Min(Demand[^1].X, state.Calendar.PeriodOf(span.To).Number + HalfPeriod);
        return new("Promotion", Mark.Band, Colour: 4, [new(left, top), new(right, top)]);
    }

    /// <summary>As it was reported, or else by the books.</summary>
    private bool WasSoldOut(SalesPoint seen)
    {
        if (seen.InStock is { } inStock)
            return !inStock;

        return state.Shelf.SoldOut.Contains(state.Calendar.PeriodOf(seen.Date));
    }
}
