using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Generating;

/// <summary>A made-up SKU's past sales, and its stock and open orders at their end.</summary>
internal sealed record SimulatedHistory(List<SalesEntry> Sales, double OnHand, List<Delivery> InTransit)
{
    /// <summary>For fresh goods: the stock by the last day on which it can be sold.</summary>
    public DatedUnits[] Expiries { get; init; } = [];

    /// <summary>What was thrown away, on the evening of its last day.</summary>
    public List<DatedUnits> Waste { get; init; } = [];
}

/// <summary>
/// A made-up SKU with daily demand: skewed volume, its group's weekdays and seasons, a drifting level, and now and
/// then a spike. All of it follows from the seed and the index.
/// </summary>
internal sealed class SimulatedSku
{
    // Each day the logarithm of the level keeps this share of its drift, and takes a normal step.
    private const double DriftPersistence = 0.995;
    private const double DriftStepSd = 0.02;

    private const double SpikeChance = 0.003;
    private const double SpikeFactor = 4;

    private const double NegligibleRate = 1e-12;

    // The rule that refills the shelf in a history follows demand by exponential smoothing, with this weight on the
    // last day, and holds this many standard deviations of safety stock.
    private const double SmoothingWeight = 0.07;
    private const double SafetyFactor = 1.7;

    private readonly Xoshiro256StarStar random;
    private readonly SkuTraits traits;
    private double drift;

    /// <param name="seed">Chooses the fleet.</param>
    /// <param name="index">The SKU's number, from 0.</param>
    /// <param name="count">The size of the fleet, which sets the number of shops.</param>
    /// <param name="prefix">What item codes begin with.</param>
    /// <param name="assorted">
    /// Whether it has the settings of an <see cref="Assortment"/>. Its demand is the same.
    /// </param>
    /// <param name="fresh">Whether it has a shelf life.</param>
    public SimulatedSku(int seed, int index, int count, string prefix = "P", bool assorted = false, bool fresh = false)
    {
        random = RandomStreams.OfSku(seed, index);
        traits = SkuTraits.Draw(seed, index, count, prefix, random);
        Item lasting = assorted ? Assortment.Dress(traits.Item, seed, traits.Product) : traits.Item;
        Item = fresh ? FreshRange.Dress(lasting, traits.Product, traits.Price) : lasting;
    }

    public Item Item { get; }

    public SkuTraits Traits => traits;

    /// <summary>The mean of the day's demand, as the level now stands and without spikes.</summary>
    public double Mean(DateOnly date)
    {
        ProductGroup group = traits.Group;
        return traits.Volume * group.WeekdayFactor(date.DayOfWeek) * Math.Exp(drift + group.LogSeason(date));
    }

    /// <summary>Draws the demand of the next day. Days must be asked for in order.</summary>
    /// <param name="date">The day.</param>
    /// <param name="lift">What promotions and events multiply it by.</param>
    public double Next(DateOnly date, double lift = 1)
    {
        drift = DriftPersistence * drift + Normal.Sample(random, mean: 0, DriftStepSd);
        bool spikes = random.NextDouble() < SpikeChance;
        double mean = Mean(date) * lift * (spikes ? SpikeFactor : 1);

        // Poisson demand whose rate is gamma is negative binomial.
        double overdispersion = traits.Dispersion - 1;
        double rate = Gamma.Sample(random, shape: mean / overdispersion, rate: 1 / overdispersion);
        return rate > NegligibleRate ? Poisson.Sample(random, rate) : 0;
    }

    /// <summary>
    /// Sells from a shelf that a rough order-up-to rule refills, so that the history has stock-outs in it.
    /// </summary>
    public SimulatedHistory History(DateOnly last, int days, Campaigns? campaigns = null)
    {
        double LiftOn(DateOnly date) => campaigns?.LiftOn(date) ?? 1;

        int daysBeforeLaunch = (int)(traits.LaunchShare * days);
        DateOnly first = last.AddDays(1 - days + daysBeforeLaunch);
        List<SalesEntry> sales = [];
        List<Delivery> inTransit = [];
        double forecast = Mean(first);
        double onHand = OrderUpToLevel(forecast);
        List<DatedUnits> waste = [];
        var aged = AgedStock.Of(Item);
        aged?.Receive(new(first.DayNumber), onHand);
        for (DateOnly date = first; date <= last; date = date.AddDays(1))
        {
            double need =
                OrderUpToLevel(forecast * LiftOn(date.AddDays(Item.LeadTime)))
                - onHand
                - inTransit.Sum(order => order.Quantity);
            if (need > 0)
                inTransit.Add(new Delivery(date.AddDays(Item.LeadTime), need));
            double received = Receive(inTransit, date);
            onHand += received;

            double demand = Next(date, LiftOn(date));
            double sold = Math.Min(demand, onHand);
            onHand -= sold;
            forecast += SmoothingWeight * (demand / LiftOn(date) - forecast);

            // As in a till's export, an ordinary day without sales has no row.
            if (sold > 0 || onHand == 0 || date == first || date == last)
                sales.Add(SalesEntry.OfSale(date, sold, inStock: onHand > 0));

            double expired = aged is null ? 0 : Age(aged, date, received, sold);
            onHand -= expired;
            if (expired > 0)
                waste.Add(new(date, expired));
        }

        return new SimulatedHistory(sales, onHand, inTransit)
        {
            Expiries = aged is null ? [] : ExpiriesOf(aged),
            Waste = waste,
        };
    }

    /// <returns>The units that expire at the end of the day.</returns>
    private static double Age(AgedStock stock, DateOnly date, double received, double sold)
    {
        var day = new Period(date.DayNumber);
        stock.Receive(day, received);
        stock.Sell(day, sold);
        return stock.ExpireBefore(day + 1);
    }

    private static DatedUnits[] ExpiriesOf(AgedStock stock) =>
        [
            .. stock.Lots.Select(lot => new DatedUnits(
                PeriodCalendar.Daily.Start(lot.Expires(stock.Life) - 1),
                lot.Quantity
            )),
        ];

    /// <summary>Takes the orders that are due on this date out of transit, and returns their units.</summary>
    private static double Receive(List<Delivery> inTransit, DateOnly date)
    {
        double units = inTransit.Where(order => order.Due == date).Sum(order => order.Quantity);
        inTransit.RemoveAll(order => order.Due == date);
        return units;
    }

    private double OrderUpToLevel(double forecast)
    {
        int daysCovered = Item.LeadTime + 1;
        double safetyStock = SafetyFactor * Math.Sqrt(traits.Dispersion * forecast * daysCovered);
        return Math.Ceiling(forecast * daysCovered + safetyStock + 1);
    }
}
