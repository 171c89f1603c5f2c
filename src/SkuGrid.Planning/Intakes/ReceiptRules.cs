using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>
/// How goods received go on record. What is kept is the change to a day's total, so that a correction reaches a SKU
/// that has booked the original.
/// </summary>
internal static class ReceiptRules
{
    // Rounding keeps the error in a sum of fractions from passing for a correction.
    private const int Decimals = 6;

    /// <summary>What must be added to one SKU's receipts, for each day given to have the total given.</summary>
    /// <param name="given">The SKU's rows, in which a day may have several.</param>
    /// <param name="totalOnRecord">The total of a day so far; null if it has no receipt.</param>
    /// <param name="namesOtherOrders">Whether a day's rows name other orders than those on record.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="latestPlanned">The latest period planned, if any is.</param>
    public static List<Receipt> Changes(
        IEnumerable<Delivery> given,
        Func<DateOnly, double?> totalOnRecord,
        Predicate<DateOnly> namesOtherOrders,
        PeriodCalendar calendar,
        Period? latestPlanned
    )
    {
        List<Receipt> changes = [];
        foreach (IGrouping<DateOnly, Delivery> day in given.GroupBy(delivery => delivery.Due))
        {
            double? before = totalOnRecord(day.Key);
            double total = day.Sum(delivery => delivery.Quantity);
            double change = Math.Round(total - (before ?? 0), Decimals);

            // A day's first receipt goes on record even if it is of nothing.
            if (before is not null && change == 0 && !namesOtherOrders(day.Key))
                continue;

            Period period = calendar.PeriodOf(day.Key);
            changes.Add(new Receipt(day.Key, period, KnownPeriod(period, latestPlanned), change));
        }

        return changes;
    }

    /// <summary>
    /// The tick after this period books a receipt. One that is sent late is known only in the latest period planned.
    /// </summary>
    public static Period KnownPeriod(Period receivedIn, Period? latestPlanned) =>
        Period.Later(receivedIn, latestPlanned ?? receivedIn);
}
