using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Generating;

/// <summary>The made-up grocer's promotions and events, and what they and the weekdays do to its demand.</summary>
/// <param name="today">The last day that is planned. A promotion begins on the Monday after it.</param>
internal sealed class GrocerCalendar(DateOnly today)
{
    public const string HighStreet = "High Street";
    public const string Riverside = "Riverside";

    private const int Week = PeriodCalendar.DaysInWeek;
    private const int WeeksBetweenPromotions = 5;
    private const int DaysUntilSaturday = 5;
    private const int WeeksBetweenLeaflets = 2;
    private const int WeeksBetweenMarkets = 4;
    private const int WeeksBack = 30;
    private const double OfferShareOfPrice = 0.75;
    private const double PromotionLift = 2.4;
    private const double MarketLift = 1.5;

    /// <summary>From Monday to Sunday.</summary>
    private static readonly double[] WeekdayFactors = [0.85, 0.85, 0.9, 1, 1.25, 1.45, 0.7];

    /// <summary>The codes in each leaflet. The first comes out next week, and the others take turns with it.</summary>
    private static readonly string[][] Leaflets =
    [
        ["4010", "4015", "6008"],
        ["1007", "4001", "4003"],
        ["5001", "6003"],
    ];

    private readonly DateOnly nextMonday = PeriodCalendar.MondayOf(today).AddDays(Week);

    /// <summary>A street market fills one shop on every fourth Saturday.</summary>
    public NamedEvent[] Events =>
        field ??= [
            .. Mondays(WeeksBetweenMarkets, weeksEarlier: 0)
                .Select(monday => new NamedEvent(monday.AddDays(DaysUntilSaturday), "Street market", HighStreet)),
        ];

    public PromotionSpan[] PromotionsOf(GrocerProduct product)
    {
        int leaflet = Array.FindIndex(Leaflets, codes => codes.Contains(product.Code));
        if (leaflet < 0)
            return [];

        double price = Math.Round(OfferShareOfPrice * product.Price, 2);
        return
        [
            .. Mondays(WeeksBetweenPromotions, weeksEarlier: WeeksBetweenLeaflets * leaflet)
                .Select(monday => new PromotionSpan(monday, monday.AddDays(Week - 1), "leaflet", price)),
        ];
    }

    /// <summary>What a day's demand is, as a multiple of an ordinary day's.</summary>
    public double Factor(GrocerProduct product, string location, DateOnly date)
    {
        bool isPromoted = PromotionsOf(product).Any(span => span.DaysWithin(date, date) > 0);
        bool hasMarket = Events.Any(each => each.Date == date && each.Location == location);
        int weekday = PeriodCalendar.Weekday(PeriodCalendar.Daily.PeriodOf(date));

        double ofWeekday = WeekdayFactors[weekday];
        double ofPromotion = isPromoted ? PromotionLift : 1;
        double ofMarket = hasMarket ? MarketLift : 1;
        return ofWeekday * ofPromotion * ofMarket;
    }

    private IEnumerable<DateOnly> Mondays(int weeksBetween, int weeksEarlier) =>
        Enumerable
            .Range(0, WeeksBack / weeksBetween)
            .Reverse()
            .Select(turn => nextMonday.AddDays(-Week * (weeksEarlier + turn * weeksBetween)));
}
