using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Generating;

/// <summary>
/// A made-up product's promotions, which are the same in every shop, and the events that all products feel.
/// </summary>
internal sealed class Campaigns
{
    /// <summary>Promotions and events are planned this far beyond the last sales.</summary>
    public const int DaysAhead = 28;

    private const double PromotedProducts = 0.4;
    private const double WeeklyChance = 0.12;
    private const double FeatureChance = 0.4;
    private const string Feature = "feature";
    private const string Discount = "discount";

    // Demand goes as the price to the minus elasticity. A feature adds to that, and the week after sells less.
    private const double Elasticity = 2;
    private const double FeatureLift = 1.6;
    private const double Dip = 0.85;

    private const int RunUpDays = 3;
    private const double RunUpLift = 1.5;
    private const double EventDayLift = 0.5;

    private static readonly double[] PriceShares = [0.9, 0.8, 0.7];
    private static readonly string[] EventNames = ["Good Friday", "Christmas"];
    private static readonly Country EventCountry = new("GB");

    private readonly Dictionary<DateOnly, double> lifts = [];

    /// <param name="seed">Chooses the fleet.</param>
    /// <param name="traits">Those of any SKU of the product.</param>
    /// <param name="first">The first day of sales.</param>
    /// <param name="last">The last.</param>
    public Campaigns(int seed, SkuTraits traits, DateOnly first, DateOnly last)
    {
        Random random = RandomStreams.OfCampaigns(seed, traits.Product);
        if (random.NextDouble() < PromotedProducts)
            Promotions = [.. Draw(random, traits.Price, first, last.AddDays(DaysAhead))];

        foreach (PromotionSpan week in Promotions)
        {
            double ofPrice = Math.Pow(traits.Price / (week.Price ?? traits.Price), Elasticity);
            Multiply(week.From, PeriodCalendar.DaysInWeek, week.Kind == Feature ? FeatureLift * ofPrice : ofPrice);
            Multiply(week.To.AddDays(1), PeriodCalendar.DaysInWeek, Dip);
        }

        foreach (NamedEvent each in Events(first, last))
        {
            Multiply(each.Date.AddDays(-RunUpDays), RunUpDays, RunUpLift);
            Multiply(each.Date, days: 1, EventDayLift);
        }
    }

    public PromotionSpan[] Promotions { get; } = [];

    public static IEnumerable<NamedEvent> Events(DateOnly first, DateOnly last)
    {
        DateOnly end = last.AddDays(DaysAhead);
        return EventCountry
            .Holidays(first.Year, end.Year)
            .Where(each => EventNames.Contains(each.Name) && each.Date >= first && each.Date <= end);
    }

    /// <summary>What the day's demand is multiplied by.</summary>
    public double LiftOn(DateOnly date) => lifts.GetValueOrDefault(date, 1);

    private static IEnumerable<PromotionSpan> Draw(Random random, double price, DateOnly first, DateOnly last)
    {
        DateOnly firstMonday = PeriodCalendar.MondayOf(first);
        for (DateOnly monday = firstMonday; monday <= last; monday = monday.AddDays(PeriodCalendar.DaysInWeek))
        {
            if (random.NextDouble() >= WeeklyChance)
                continue;
            string kind = random.NextDouble() < FeatureChance ? Feature : Discount;
            double reduced = Math.Round(price * PriceShares[random.Next(PriceShares.Length)], 2);
            yield return new(monday, monday.AddDays(PeriodCalendar.DaysInWeek - 1), kind, reduced);
        }
    }

    private void Multiply(DateOnly from, int days, double factor)
    {
        for (DateOnly date = from; date < from.AddDays(days); date = date.AddDays(1))
            lifts[date] = LiftOn(date) * factor;
    }
}
