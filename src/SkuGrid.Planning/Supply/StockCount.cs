using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>Stock counted at the start of a period, before its arrivals.</summary>
internal readonly record struct StockCount(Period Period, double OnHand);
