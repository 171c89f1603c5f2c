using System.Runtime.CompilerServices;

namespace SkuGrid.Planning.Sales;

/// <summary>A <see cref="SalesEntry"/> with a few whole units, sold or returned, between 1950 and 2129.</summary>
/// <param name="Day">The days since 1 January 1950.</param>
/// <param name="Bits">The units, under four flags.</param>
internal readonly record struct SmallEntry(ushort Day, ushort Bits)
{
    private const int FirstDayNumber = 711_857;

    private const int UnitsMask = (1 << 12) - 1;
    private const int IsReturn = 1 << 12;
    private const int HasSales = 1 << 13;
    private const int WasInStock = 1 << 14;
    private const int WasOutOfStock = 1 << 15;

    /// <summary>Null where the entry does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SmallEntry? Of(SalesEntry entry)
    {
        int day = entry.Date.DayNumber - FirstDayNumber;
        bool isReturn = entry.Sold == 0 && entry.Returned != 0;
        double units = isReturn ? entry.Returned : entry.Sold;
        bool hasSalesAndReturns = entry.Sold != 0 && entry.Returned != 0;
        bool unitsFit = units is >= 0 and <= UnitsMask && double.IsInteger(units);
        bool dayFits = day is >= 0 and <= ushort.MaxValue;
        if (hasSalesAndReturns || !unitsFit || !dayFits)
            return null;

        int bits = (int)units;
        if (isReturn)
            bits |= IsReturn;
        if (entry.HasSales)
            bits |= HasSales;
        if (entry.InStock is true)
            bits |= WasInStock;
        if (entry.InStock is false)
            bits |= WasOutOfStock;
        return new((ushort)day, (ushort)bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SalesEntry ToEntry()
    {
        double units = Bits & UnitsMask;
        return new(
            DateOnly.FromDayNumber(FirstDayNumber + Day),
            Has(HasSales),
            InStock: Has(WasInStock | WasOutOfStock) ? Has(WasInStock) : null,
            Sold: Has(IsReturn) ? 0 : units,
            Returned: Has(IsReturn) ? units : 0
        );
    }

    private bool Has(int flags) => (Bits & flags) != 0;
}
