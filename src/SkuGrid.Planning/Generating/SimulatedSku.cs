using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>
/// A made-up SKU with daily demand: skewed volume, its group's weekdays and seasons, a drifting level, and now and
/// then a spike. All of it follows from the seed and the index.
/// </summary>
internal sealed class SimulatedSku
{
    // Amplitude and peak day of the yearly season, weekend lift, typical units a day, and lead time.
    private static readonly (string Path, double Amplitude, int Peak, double Weekend, double Volume, int LeadTime, string Supplier)[] Groups =
    [
        ("food/dairy", 0.05, 180, 1.3, 9, 1, "Dairy depot"),
        ("food/frozen", 0.6, 200, 1.5, 3, 3, "Cold store"),
        ("drinks/soft", 0.4, 205, 1.6, 6, 2, "Drinks depot"),
        ("food/pantry", 0.15, 345, 1.25, 3, 3, "Central warehouse"),
        ("home/cleaning", 0.1, 100, 1.2, 1, 5, "Central warehouse"),
        ("drinks/hot", 0.35, 15, 1.1, 2, 4, "Drinks depot"),
        ("home/garden", 0.9, 130, 1.9, 0.5, 7, "Garden wholesale"),
        ("home/hardware", 0.1, 160, 1.4, 0.15, 10, "Central warehouse"),
    ];

    private readonly Xoshiro256StarStar random;
    private readonly int group;
    private readonly double volume, dispersion, launchShare;
    private double drift;

    /// <param name="seed">Chooses the fleet.</param>
    /// <param name="index">The SKU's number, from 0.</param>
    /// <param name="count">The size of the fleet, which sets the number of shops.</param>
    /// <param name="prefix">What item codes begin with.</param>
    public SimulatedSku(int seed, int index, int count, string prefix = "P")
    {
        int shops = Math.Clamp((int)Math.Sqrt(count / 20.0), 1, 200), product = index / shops, shop = index % shops;
        Xoshiro256StarStar ofProduct = Stream(seed, 1, product);
        (random, group) = (Stream(seed, 2, index), product % Groups.Length);
        volume = Groups[group].Volume * Math.Exp(Normal.Sample(ofProduct, 0, 1) + Normal.Sample(Stream(seed, 3, shop), 0, 0.3) + Normal.Sample(random, 0, 0.3));
        dispersion = 1.1 + 0.04 * volume + Exponential.Sample(ofProduct, 2);
        double price = Math.Exp(Normal.Sample(ofProduct, 1.2, 0.7));
        Item = new()
        {
            Id = new(FormattableString.Invariant($"{prefix}{product + 1:00000}"), FormattableString.Invariant($"S{shop + 1:000}")),
            Group = Groups[group].Path,
            Supplier = Groups[group].Supplier,
            LeadTime = Groups[group].LeadTime,
            HoldingCost = Math.Round(price * (group == 0 ? 0.03 : 0.005), 4),
            GoalKind = GoalKind.LostSaleCost,
            GoalValue = Math.Round(price * (0.2 + 0.25 * ofProduct.NextDouble()), 2),
        };
        launchShare = ofProduct.NextDouble() < 0.06 ? ofProduct.NextDouble() : 0;
    }

    public Item Item { get; }

    /// <summary>The mean of the day's demand, as the level now stands and without spikes.</summary>
    public double Mean(DateOnly date)
    {
        (_, double amplitude, int peak, double weekend, _, _, _) = Groups[group];
        double weekday = date.DayOfWeek switch { DayOfWeek.Saturday => weekend, DayOfWeek.Friday => (1 + weekend) / 2, DayOfWeek.Sunday => 0.8, _ => 0.9 };
        return volume * weekday * Math.Exp(drift + amplitude * Math.Cos(2 * Math.PI * (date.DayOfYear - peak) / 365.25));
    }

    /// <summary>Draws the demand of the next day. Days must be asked for in order.</summary>
    public double Next(DateOnly date)
    {
        drift = 0.995 * drift + Normal.Sample(random, 0, 0.02);
        double mean = Mean(date) * (random.NextDouble() < 0.003 ? 4 : 1);
        double rate = Gamma.Sample(random, mean / (dispersion - 1), 1 / (dispersion - 1));
        return rate > 1e-12 ? Poisson.Sample(random, rate) : 0;
    }

    /// <summary>Sells from a shelf that a rough order-up-to rule refills, so that the history has stock-outs in it.</summary>
    public (List<SalesEntry> Sales, double OnHand, List<Delivery> InTransit) History(DateOnly last, int days)
    {
        List<SalesEntry> sales = [];
        List<Delivery> inTransit = [];
        DateOnly first = last.AddDays(1 - days + (int)(launchShare * days));
        double rate = Mean(first);
        double Level() => Math.Ceiling(rate * (Item.LeadTime + 1) + 1.7 * Math.Sqrt(dispersion * rate * (Item.LeadTime + 1)) + 1);
        double onHand = Level();
        for (DateOnly date = first; date <= last; date = date.AddDays(1))
        {
            if (Level() - onHand - inTransit.Sum(order => order.Quantity) is > 0 and var need)
                inTransit.Add(new(date.AddDays(Item.LeadTime), need));
            onHand += inTransit.Where(order => order.Due == date).Sum(order => order.Quantity);
            inTransit.RemoveAll(order => order.Due == date);
            double demand = Next(date), sold = Math.Min(demand, onHand);
            (onHand, rate) = (onHand - sold, rate + 0.07 * (demand - rate));

            // As in a till's export, an ordinary day without sales has no row.
            if (sold > 0 || onHand == 0 || date == first || date == last)
                sales.Add(SalesEntry.OfSale(date, sold, inStock: onHand > 0));
        }

        return (sales, onHand, inTransit);
    }

    private static Xoshiro256StarStar Stream(int seed, int purpose, int index) => new(unchecked((seed * 4 + purpose) * 1_000_000_007 + index), threadSafe: false);
}
