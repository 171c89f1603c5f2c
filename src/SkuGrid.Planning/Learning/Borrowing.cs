using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>A new product starts from the demand of one that it is like.</summary>
internal static class Borrowing
{
    /// <summary>What was borrowed weighs as much as this many periods of the product's own sales.</summary>
    public const double Weight = 4;

    // By then the borrowed demand has next to no weight left.
    private const int EnoughOwnPeriods = 28;

    /// <summary>The period in which the SKU's own sales take over; null if it borrows nothing.</summary>
    /// <param name="own">The SKU's whole history.</param>
    /// <param name="like">The other's, or none.</param>
    public static Period? Until(SalesSeries own, SalesSeries like)
    {
        if (like.Observations.Length == 0)
            return null;

        int firstSale = Array.FindIndex(own.Observations, seen => seen.Sold > 0);
        Period takeover = firstSale < 0 ? own.End : own.First + firstSale;
        return own.End - takeover < EnoughOwnPeriods ? takeover : null;
    }
}
