using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>
/// The days on which a supplier neither takes orders nor delivers. An empty name stands for every supplier.
/// </summary>
internal readonly record struct SupplierClosure(string Supplier, DateOnly From, DateOnly To)
{
    public static SupplierClosure[] Of(IEnumerable<SupplierClosure> all, Item item) =>
        [.. all.Where(closure => closure.Supplier.Length == 0 || closure.Supplier == item.Supplier)];

    /// <summary>A period is closed if its first day is.</summary>
    public static bool IsClosed(SupplierClosure[] closures, PeriodCalendar calendar, Period period)
    {
        foreach (SupplierClosure closure in closures)
        {
            DateOnly day = calendar.Start(period);
            if (closure.From <= day && day <= closure.To)
                return true;
        }

        return false;
    }

    /// <summary>The first period from this one that none of the closures covers.</summary>
    public static Period FirstOpen(SupplierClosure[] closures, PeriodCalendar calendar, Period period)
    {
        while (IsClosed(closures, calendar, period))
            period++;
        return period;
    }
}
