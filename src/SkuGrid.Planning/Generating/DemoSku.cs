using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Generating;

/// <summary>One SKU of the <see cref="DemoShop"/>, with its shelf and its orders on the way.</summary>
/// <param name="index">Its number in the fleet, which decides what trouble it has.</param>
/// <param name="simulated">Its settings and demand.</param>
internal sealed class DemoSku(int index, SimulatedSku simulated)
{
    private const int OverstockDays = 90;
    private const double JumpFactor = 3;

    private List<Delivery> inTransit = [];

    public Item Item => simulated.Item;

    public double OnHand { get; private set; }

    public IReadOnlyList<Delivery> InTransit => inTransit;

    // Each trouble falls on a few SKUs, spread through the fleet.
    private bool WasOverbought => index % 47 == 11;

    private bool HasLateDeliveries => index % 53 == 4;

    private bool DemandJumps => index % 41 == 6;

    private bool DemandStops => index % 59 == 9;

    /// <summary>Trades through the days before <paramref name="first"/>, and returns their sales.</summary>
    public List<SalesEntry> Open(DateOnly first, int historyDays)
    {
        SimulatedHistory history = simulated.History(first.AddDays(-1), historyDays);
        inTransit = history.InTransit;
        OnHand = history.OnHand;
        if (WasOverbought)
            OnHand += Math.Ceiling(OverstockDays * simulated.Mean(first));
        return history.Sales;
    }

    public void Expect(Delivery delivery) => inTransit.Add(delivery);

    /// <summary>Shelves what is due, unless it is held up, and forgets orders for nothing.</summary>
    public void Receive(DateOnly date, bool troubled)
    {
        inTransit.RemoveAll(delivery => delivery.Quantity == 0);
        if (troubled && HasLateDeliveries)
            return;

        OnHand += inTransit.Where(delivery => delivery.Due <= date).Sum(delivery => delivery.Quantity);
        inTransit.RemoveAll(delivery => delivery.Due <= date);
    }

    /// <summary>Serves the day's demand from the shelf, and returns the units sold.</summary>
    public double Sell(DateOnly date, bool troubled)
    {
        double demand = simulated.Next(date);
        if (troubled && DemandJumps)
            demand *= JumpFactor;
        else if (troubled && DemandStops)
            demand = 0;

        double sold = Math.Min(OnHand, demand);
        OnHand -= sold;
        return sold;
    }
}
