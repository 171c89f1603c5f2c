using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>Goods received.</summary>
/// <param name="Day">The day on which they came.</param>
/// <param name="Period">Its period.</param>
/// <param name="Known">
/// That period or, if the receipt was sent later, the one then last planned. The tick after it books the receipt.
/// </param>
/// <param name="Quantity">Units; negative where an earlier receipt is corrected downwards.</param>
internal readonly record struct Receipt(DateOnly Day, Period Period, Period Known, double Quantity)
{
    /// <summary>The parts of the day's whole quantity that name their order.</summary>
    public NamedShare[]? Named { get; init; }
}

/// <summary>Goods that were received for a certain order.</summary>
/// <param name="Placed">The period in which it was placed.</param>
/// <param name="Due">When it was due.</param>
/// <param name="Quantity">Units.</param>
internal readonly record struct NamedShare(Period Placed, Period Due, double Quantity)
{
    /// <summary>An order whose purchase order is not known goes by its due period.</summary>
    public bool IsFor(OpenOrder order) => order.Placed is { } placed ? placed == Placed : order.FirstDue() == Due;
}
