using System.Runtime.InteropServices;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>Sums one SKU's lines by day as they come, in any order, so that no line need be kept.</summary>
internal sealed class SkuTally(SkuId id)
{
    // Until the end, an entry's Sold is the day's running sum, and may be negative.
    private readonly List<SalesEntry> days = [];

    // The lines of each of those days, once any line has had a time or a receipt.
    private List<LineBatch>? lines;

    // Many exports have the newest rows first. Their days are kept in that order, so that each new one is appended.
    private int direction = 1;

    public SkuId Id => id;

    public ProductFacts Facts => field ??= new();

    public void Add(in TillLine line)
    {
        if (lines is null && !line.Mark.IsBlank)
            lines = days.ConvertAll(day => new LineBatch(day.Date, Count: 1, First: default, Last: default, day.Sold));
        if (days.Count == 1 && line.Date < days[0].Date)
            direction = -1;

        Span<SalesEntry> known = CollectionsMarshal.AsSpan(days);
        int at = Find(known, line.Date);
        if (at < 0)
        {
            days.Insert(~at, new(line.Date, HasSales: true, line.InStock, line.Quantity, Returned: 0));
            lines?.Insert(~at, new(line.Date, Count: 1, line.Mark, line.Mark, line.Quantity));
            return;
        }

        bool? inStock = SalesEntry.Both(known[at].InStock, line.InStock);
        known[at] = known[at] with { Sold = known[at].Sold + line.Quantity, InStock = inStock };
        if (lines is not null)
            lines[at] = lines[at].Plus(line.Mark, line.Quantity);
    }

    /// <summary>The days between two dates, in order. Nothing can be added afterwards.</summary>
    public (List<SalesEntry> Entries, List<LineBatch> Lines) Finish(DateOnly first, DateOnly last)
    {
        lines ??= [];
        if (direction < 0)
        {
            days.Reverse();
            lines.Reverse();
        }

        days.RemoveAll(day => day.Date < first || day.Date > last);
        lines.RemoveAll(batch => batch.Date < first || batch.Date > last || batch.Last.IsBlank);
        foreach (ref SalesEntry day in CollectionsMarshal.AsSpan(days))
            day = day.WithNet(day.Sold);
        return (days, lines);
    }

    /// <summary>The day's index, or else the complement of where it belongs.</summary>
    private int Find(Span<SalesEntry> known, DateOnly date)
    {
        if (known.IsEmpty)
            return ~0;

        int daysAfterLast = direction * (date.DayNumber - known[^1].Date.DayNumber);
        if (daysAfterLast > 0)
            return ~known.Length;

        // It lies no further back than it would if every day had sales, which is where it often is.
        int low = Math.Max(0, known.Length - 1 + daysAfterLast);
        if (known[low].Date == date)
            return low;
        int found = known[low..].BinarySearch(new DayInOrder(date, direction));
        return found >= 0 ? low + found : ~(low + ~found);
    }

    private readonly record struct DayInOrder(DateOnly Date, int Direction) : IComparable<SalesEntry>
    {
        public int CompareTo(SalesEntry other) => Direction * (Date.DayNumber - other.Date.DayNumber);
    }
}
