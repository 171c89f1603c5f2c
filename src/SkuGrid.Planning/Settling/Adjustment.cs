namespace SkuGrid.Planning.Settling;

/// <summary>Why a supplier's order has another quantity of a SKU than its own policy asked for.</summary>
internal enum Adjustment
{
    /// <summary>It is to last until the supplier's next order.</summary>
    Cycle,

    /// <summary>Its stock lasts until the supplier's next order, or nearly.</summary>
    Lasts,
    Minimum,
    FreeDelivery,
    FillTruck,
    TruckFull,
    Budget,

    /// <summary>The whole order waits, since it would take too much to reach the minimum.</summary>
    HeldForMinimum,

    /// <summary>The whole order waits, since it is not yet worth its delivery.</summary>
    HeldForDelivery,

    /// <summary>No order of goods that will sell can keep to the supplier's terms.</summary>
    OutOfReach,
}

/// <summary>What a supplier's order has made of one SKU's proposal.</summary>
/// <param name="Quantity">Units.</param>
/// <param name="Adjustment">Null if they are those proposed.</param>
/// <param name="Cycle">The periods until the supplier's next order is expected, where that is not the next chance.</param>
/// <param name="StockoutChance">Before a later order can be expected to arrive.</param>
internal readonly record struct SettledLine(double Quantity, Adjustment? Adjustment, int? Cycle, double StockoutChance)
{
    /// <summary>For fresh goods, the units that are expected to be thrown away.</summary>
    public double? Waste { get; init; }
}
