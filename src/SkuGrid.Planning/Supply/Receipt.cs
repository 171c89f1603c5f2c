using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>Goods received.</summary>
/// <param name="Day">The day on which they came.</param>
/// <param name="Period">Its period.</param>
/// <param name="Known">
/// That period or, if the receipt was sent later, the one then last planned. The tick after it books the receipt.
/// </param>
/// <param name="Quantity">Units; negative where an earlier receipt is corrected downwards.</param>
internal readonly record struct Receipt(DateOnly Day, Period Period, Period Known, double Quantity);
