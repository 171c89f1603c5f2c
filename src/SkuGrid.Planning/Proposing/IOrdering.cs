using SkuGrid.Inventory;
using SkuGrid.Inventory.Ordering;

namespace SkuGrid.Planning.Proposing;

/// <summary>An order, and what the policy saw and aimed at.</summary>
internal sealed record Decision(AllowedOrder Order, double Target, double ProjectedStock, double StockoutChance)
{
    /// <summary>What the policy's tuning multiplies the cost of a lost sale by.</summary>
    public double Leaning { get; init; } = 1;

    /// <summary>No order, and no reasons.</summary>
    public static Decision Nothing { get; } = new(Order: default, Target: 0, ProjectedStock: 0, StockoutChance: 0);
}

/// <summary>How one kind of SKU turns its supply and forecast into an order.</summary>
internal interface IOrdering
{
    /// <param name="supply">
    /// Net stock after this period's arrival, then what is due in each period through that of the order's arrival.
    /// </param>
    /// <param name="cover">The periods from then that the order must last.</param>
    /// <param name="rules">The item's, with less room where later goods will need some.</param>
    Decision Decide(double[] supply, int cover, OrderRules rules);
}
