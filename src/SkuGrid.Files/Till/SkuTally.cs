using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>Sums one SKU's lines by day as they come, in any order, so that no line need be kept.</summary>
internal sealed class SkuTally(SkuId id)
{
    // Until the end, an entry's Sold is the day's running sum, and may be negative.
    private readonly SalesList days = [];

    // The lines of each of those days, once any line has had a time or a receipt.
    private List<LineBatch>? lines;

    // Many exports have the newest rows first. Their days are kept in that order, so that each new one is appended.
    private int direction = 1;

    public SkuId Id => id;

    public ProductFacts Facts => field ??= new();

    public void Add(in TillLine line)
    {
        if (lines is null && !line.Mark.IsBlank)
            lines = [.. days.Select(day => new LineBatch(day.Date, Count: 1, First: default, Last: default, day.Sold))];
        if (days.Count == 1 && line.Date < days[0].Date)
            direction = -1;

        int at = Find(line.Date);
        if (at < 0)
        {
            days.Insert(~at, new(line.Date, HasSales: true, line.InStock, line.Quantity, Returned: 0));
            lines?.Insert(~at, new(line.Date, Count: 1, line.Mark, line.Mark, line.Quantity));
            return;
        }

        SalesEntry known = days[at];
        days[at] = known with
        {
            Sold = known.Sold + line.Quantity,
            InStock = SalesEntry.Both(known.InStock, line.InStock),
        };
        if (lines is not null)
            lines[at] = lines[at].Plus(line.Mark, line.Quantity);
    }

    /// <summary>The days between two dates, in order. Nothing can be added afterwards.</summary>
    public (SalesList Entries, List<LineBatch> Lines) Finish(DateOnly first, DateOnly last)
    {
        lines ??= [];
        if (direction < 0)
        {
            days.Reverse();
            lines.Reverse();
        }

        days.RemoveAll(day => day.Date < first || day.Date > last);
        lines.RemoveAll(batch => batch.Date < first || batch.Date > last || batch.Last.IsBlank);
        for (int at = 0; at < days.Count; at++)
        {
            SalesEntry day = days[at];
            if (day.Sold < 0 || !double.IsInteger(day.Sold))
                days[at] = day.WithNet(day.Sold);
        }

        return (days, lines);
    }

    /// <summary>The day's index, or else the complement of where it belongs.</summary>
    private int Find(DateOnly date)
    {
        if (days.Count == 0)
            return ~0;

        int daysAfterLast = DaysAfter(days.Count - 1, date);
        if (daysAfterLast > 0)
            return ~days.Count;

        // It lies no further back than it would if every day had sales, which is where it often is.
        int low = Math.Max(0, days.Count - 1 + daysAfterLast);
        int high = days.Count - 1;
        for (int tried = low; low <= high; tried = (low + high) / 2)
        {
            int daysAfter = DaysAfter(tried, date);
            if (daysAfter == 0)
                return tried;

            if (daysAfter > 0)
                low = tried + 1;
            else
                high = tried - 1;
        }

        return ~low;
    }

    /// <summary>By how many days a date follows the one at an index, in the direction that they are kept in.</summary>
    private int DaysAfter(int at, DateOnly date) => direction * (date.DayNumber - days[at].Date.DayNumber);
}
