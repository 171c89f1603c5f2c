using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>Stock counted at the start of a period, before its arrivals.</summary>
/// <param name="Period">That period.</param>
/// <param name="OnHand">Units.</param>
/// <param name="Incoming">What the stock list shows to be on its way, without a date.</param>
internal readonly record struct StockCount(Period Period, double OnHand, double Incoming = 0);
