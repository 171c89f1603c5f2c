using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Generating;

/// <summary>One SKU of the <see cref="DemoShop"/>, with its true shelf and its orders on the way.</summary>
internal sealed class DemoSku
{
    private const double RiversideShare = 0.55;
    private const double DaysOfOpeningStock = 6;
    private const double DaysOfFreshOpeningStock = 2;
    private const double DaysOfOverstock = 250;
    private const double JumpFactor = 3;

    // Demand varies by about 18% from day to day, besides the chance of single customers.
    private const double Steadiness = 30;

    // Goods that keep are followed on the same kind of shelf, with a life that never ends here.
    private const int LastingLife = 10_000;

    private readonly GrocerProduct product;
    private readonly GrocerCalendar calendar;
    private readonly Random random;
    private readonly AgedStock shelf;
    private readonly List<Delivery> coming = [];

    public DemoSku(GrocerProduct product, string location, GrocerCalendar calendar, int seed)
    {
        this.product = product;
        this.calendar = calendar;
        random = new Random(seed);
        Id = new(product.Code, location);
        var aged = new Item { Id = Id, ShelfLife = IsFresh ? product.DaysOfLife : LastingLife };
        shelf = AgedStock.Of(aged) ?? throw new InvalidOperationException("The item has a life.");
    }

    public SkuId Id { get; }

    public double OnHand => shelf.Total;

    public bool IsFresh => product.DaysOfLife > 0;

    private double UsualSales => product.Sales * (Id.Location == GrocerCalendar.Riverside ? RiversideShare : 1);

    private bool WasOverbought => Id is { Sku: "5002", Location: GrocerCalendar.Riverside };

    private bool DemandJumps => Id is { Sku: "4005", Location: GrocerCalendar.HighStreet };

    private bool DemandStops => Id is { Sku: "4016", Location: GrocerCalendar.Riverside };

    /// <summary>Its settings, over the defaults. The grocer wants its bread and its milk to be there.</summary>
    public Item Describe(Item defaults)
    {
        Item item = defaults with
        {
            Name = product.Name,
            Group = product.Group,
            Supplier = product.Supplier,
            UnitCost = product.Cost,
            Price = product.Price,
            PackSize = product.Pack > 1 ? product.Pack : null,
        };
        if (product.Group is "bakery/bread" or "chilled/dairy")
            item = item with { GoalKind = GoalKind.FillRate, GoalValue = 0.97, GoalIsDerived = false };

        return IsFresh ? item.WithShelfLife(new Duration(product.DaysOfLife, TimeUnit.Days)) : item;
    }

    /// <summary>Stocks the shelf for <paramref name="first"/>, and returns the sales of the days before.</summary>
    public List<SalesEntry> Open(DateOnly first, int historyDays)
    {
        double days = IsFresh ? Math.Min(product.DaysOfLife, DaysOfFreshOpeningStock) : DaysOfOpeningStock;
        double stock = Math.Ceiling((WasOverbought ? DaysOfOverstock : days) * UsualSales);
        shelf.Receive(PeriodOf(first), Math.Max(product.Pack, stock));

        IEnumerable<DateOnly> dates = Enumerable.Range(-historyDays, historyDays).Select(first.AddDays);
        return [.. dates.Select(date => SalesEntry.OfSale(date, Demand(date), inStock: null))];
    }

    /// <summary>Notes goods under the day on which they will really come.</summary>
    public void Expect(Delivery delivery) => coming.Add(delivery);

    public List<Delivery> Receive(DateOnly date)
    {
        List<Delivery> arrived = coming.FindAll(delivery => delivery.Due == date);
        coming.RemoveAll(delivery => delivery.Due == date);
        shelf.Receive(PeriodOf(date), arrived.Sum(delivery => delivery.Quantity));
        return arrived;
    }

    /// <summary>Serves the day's demand from the shelf, and returns the units sold.</summary>
    public double Sell(DateOnly date, bool troubled)
    {
        double demand = Demand(date);
        if (troubled && DemandJumps)
            demand *= JumpFactor;
        else if (troubled && DemandStops)
            demand = 0;

        double sold = Math.Min(OnHand, demand);
        shelf.Sell(PeriodOf(date), sold);
        return sold;
    }

    /// <returns>The units whose last day this was.</returns>
    public double ThrowAway(DateOnly date) => shelf.ExpireBefore(PeriodOf(date) + 1);

    private static Period PeriodOf(DateOnly date) => PeriodCalendar.Daily.PeriodOf(date);

    private double Demand(DateOnly date)
    {
        double mean = UsualSales * calendar.Factor(product, Id.Location, date);
        return mean > 0 ? Poisson.Sample(random, mean * Gamma.Sample(random, Steadiness, Steadiness)) : 0;
    }
}
