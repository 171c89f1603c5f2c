using System.Runtime.InteropServices;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>Sums one SKU's lines by day as they come, in any order, so that no line need be kept.</summary>
internal sealed class SkuTally(SkuId id)
{
    private readonly List<LineBatch> days = [];
    private List<SalesEntry>? flags;

    // Many exports have the newest rows first. Their days are kept in that order, so that each new one is appended.
    private int direction = 1;

    public SkuId Id => id;

    public ProductFacts Facts => field ??= new();

    public void Add(DateOnly date, LineMark mark, double quantity)
    {
        if (days.Count == 1 && date < days[0].Date)
            direction = -1;

        Span<LineBatch> known = CollectionsMarshal.AsSpan(days);
        int at = Find(known, date);
        if (at >= 0)
            known[at] = known[at].Plus(mark, quantity);
        else
            days.Insert(~at, new(date, Count: 1, mark, mark, quantity));
    }

    public void Flag(DateOnly date, bool inStock)
    {
        flags ??= [];
        bool isRepeat = flags is [.., var last] && last.Date == date && last.InStock == inStock;
        if (!isRepeat)
            flags.Add(SalesEntry.OfFlag(date, inStock));

        // Summing when the list is full keeps it within twice the number of days.
        if (flags.Count == flags.Capacity)
        {
            SalesEntry.SumByDate(flags);
            flags.EnsureCapacity(2 * flags.Count);
        }
    }

    /// <summary>The days between two dates, in order. The tally is empty afterwards.</summary>
    public (List<SalesEntry> Entries, List<LineBatch> Lines) Finish(DateOnly first, DateOnly last)
    {
        if (direction < 0)
            days.Reverse();
        days.RemoveAll(day => day.Date < first || day.Date > last);

        List<SalesEntry> entries = days.ConvertAll(day => SalesEntry.OfSale(day.Date, 0).WithNet(day.Net));
        if (flags is not null)
        {
            SalesEntry.SumByDate(flags);
            entries = SalesEntry.Merge(CollectionsMarshal.AsSpan(entries), CollectionsMarshal.AsSpan(flags));
        }

        days.RemoveAll(day => day.Last.IsBlank);
        days.TrimExcess();
        flags = null;
        return (entries, days);
    }

    /// <summary>The day's index, or else the complement of where it belongs.</summary>
    private int Find(Span<LineBatch> known, DateOnly date)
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

    private readonly record struct DayInOrder(DateOnly Date, int Direction) : IComparable<LineBatch>
    {
        public int CompareTo(LineBatch other) => Direction * (Date.DayNumber - other.Date.DayNumber);
    }
}
