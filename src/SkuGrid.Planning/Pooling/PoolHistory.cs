using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Pooling;

/// <summary>One SKU's history, which ends at the cut of the pool's window.</summary>
internal readonly record struct PoolHistory(ReadOnlyMemory<Observation> Sales, Announcements Announced);
