using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

/// <summary>One SKU's sales in consecutive periods.</summary>
internal readonly record struct SalesSeries(Period First, Observation[] Observations)
{
    /// <summary>The period after the last.</summary>
    public Period End => First + Observations.Length;

    public Observation this[Period period] => Observations[period - First];
}
