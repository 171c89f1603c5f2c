using System.Collections.Concurrent;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>A supplier's goods that have one stated lead time. They are taken to be delivered alike.</summary>
internal readonly record struct SupplyLine(string Supplier, int StatedLeadTime);

/// <summary>What is known of all suppliers' lead times when a period is planned.</summary>
internal sealed class LeadTimeBook(
    SupplierBook suppliers,
    ILookup<SupplyLine, LeadTimeSeen> orders,
    PeriodCalendar calendar
)
{
    private readonly ConcurrentDictionary<(SupplyLine, double), double[]?> learned = [];

    /// <summary>The standard deviation that is stated for an item's lead time, in periods.</summary>
    public static double StatedSd(Item item, SupplierBook suppliers, PeriodCalendar calendar) =>
        (item.LeadTimeSd ?? suppliers.For(Account.Of(item))?.LeadTimeSd)?.ExactPeriods(calendar) ?? 0;

    /// <returns>The chances of 0, 1, 2, … periods; null if the item's lead time is as good as certain.</returns>
    public double[]? For(Item item) => For(new(item.Supplier, item.LeadTime), StatedSd(item, suppliers, calendar));

    public double[]? For(SupplyLine line, double statedSd)
    {
        // SKUs without a supplier may come from anywhere, and say nothing of each other.
        bool hasOrders = line.Supplier.Length > 0 && orders.Contains(line);
        if (!hasOrders && statedSd == 0)
            return null;
        return learned.GetOrAdd((line, statedSd), _ =>
            LeadTimeLearner.Learn(line.StatedLeadTime, statedSd, hasOrders ? orders[line] : [], calendar)
        );
    }
}
