using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>Units with a date: the one on which they were thrown away, or the last on which they can be sold.</summary>
internal readonly record struct DatedUnits(DateOnly Date, double Quantity)
{
    /// <summary>Each date once, in order, with its total.</summary>
    public static DatedUnits[] Totals(IEnumerable<DatedUnits> rows) =>
        [
            .. rows.GroupBy(row => row.Date)
                .OrderBy(day => day.Key)
                .Select(day => new DatedUnits(day.Key, day.Sum(row => row.Quantity))),
        ];
}

/// <summary>A part of a count whose expiry is known.</summary>
/// <param name="Counted">The period of the count.</param>
/// <param name="LastDay">The last on which it can be sold.</param>
/// <param name="Quantity">Units.</param>
internal readonly record struct CountedLot(Period Counted, DateOnly LastDay, double Quantity)
{
    /// <summary>The first period in which it cannot be sold. A longer period counts if it lasts for half of that.</summary>
    public Period Expires(PeriodCalendar calendar)
    {
        // Lists write the year 9999 for goods that keep.
        const int FurthestDays = 36_500;
        DateOnly counted = calendar.Start(Counted);
        int daysLeft = Math.Min(FurthestDays, LastDay.DayNumber - counted.DayNumber + 1);
        return Counted + Math.Max(0, (int)Math.Round(daysLeft / calendar.Days(), MidpointRounding.AwayFromZero));
    }
}
