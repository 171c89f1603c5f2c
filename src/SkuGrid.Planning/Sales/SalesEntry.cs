using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Sales;

/// <summary>What is known of one SKU on one date. Sales and the in-stock flag can arrive separately.</summary>
internal readonly record struct SalesEntry(DateOnly Date, bool HasSales, bool? InStock, double Sold, double Returned)
{
    // Enough to keep every digit that a till writes, and few enough to drop the dust of adding fractions.
    private const int Decimals = 9;

    /// <summary>A row of sales; a negative quantity is a return.</summary>
    public static SalesEntry OfSale(DateOnly date, double quantity, bool? inStock = null)
    {
        double sold = quantity > 0 ? quantity : 0;
        double returned = quantity < 0 ? -quantity : 0;
        return new(date, HasSales: true, inStock, sold, returned);
    }

    public static SalesEntry OfFlag(DateOnly date, bool inStock) =>
        new(date, HasSales: false, inStock, Sold: 0, Returned: 0);

    /// <summary>Units sold less units returned.</summary>
    public double Net => Sold - Returned;

    /// <summary>The entry with another total of the day's lines, in which a void has cancelled its sale.</summary>
    public SalesEntry WithNet(double net) => OfSale(Date, Math.Round(net, Decimals), InStock);

    /// <summary>Sorts entries by date and sums those of a date, as a till's rows.</summary>
    public static void SumByDate(List<SalesEntry> entries)
    {
        // Ordering by quantity too makes a sum of fractions the same in whatever order the rows came.
        if (!InDateOrder(entries))
            entries.Sort((a, b) => (a.Date, a.Sold, a.Returned).CompareTo((b.Date, b.Sold, b.Returned)));

        int dates = 0;
        for (int i = 0; i < entries.Count; i++)
        {
            bool sameDate = dates > 0 && entries[dates - 1].Date == entries[i].Date;
            if (sameDate)
            {
                entries[dates - 1] = entries[dates - 1].Plus(entries[i]);
            }
            else
            {
                entries[dates] = entries[i];
                dates++;
            }
        }

        entries.RemoveRange(dates, entries.Count - dates);
    }

    /// <summary>
    /// Lays newer entries over older ones; both are in date order. What the newer leave unsaid stays.
    /// </summary>
    public static List<SalesEntry> Merge(ReadOnlySpan<SalesEntry> older, ReadOnlySpan<SalesEntry> newer)
    {
        List<SalesEntry> merged = new(older.Length + newer.Length);
        foreach (SalesEntry entry in newer)
        {
            while (!older.IsEmpty && older[0].Date < entry.Date)
            {
                merged.Add(older[0]);
                older = older[1..];
            }

            if (!older.IsEmpty && older[0].Date == entry.Date)
            {
                merged.Add(entry.Over(older[0]));
                older = older[1..];
            }
            else
            {
                merged.Add(entry);
            }
        }

        merged.AddRange(older);
        return merged;
    }

    /// <summary>The period of the first row of sales among entries in date order; null if all are flags.</summary>
    public static Period? FirstListed(List<SalesEntry> entries, PeriodCalendar calendar)
    {
        int first = entries.FindIndex(entry => entry.HasSales);
        return first < 0 ? null : calendar.PeriodOf(entries[first].Date);
    }

    /// <summary>A stretch of time was in stock only if every flagged part of it was.</summary>
    public static bool? Both(bool? first, bool? second) => first is null ? second : first.Value && second != false;

    private static bool InDateOrder(List<SalesEntry> entries)
    {
        for (int i = 1; i < entries.Count; i++)
        {
            if (entries[i - 1].Date > entries[i].Date)
                return false;
        }

        return true;
    }

    private SalesEntry Plus(SalesEntry other) =>
        WithNet(Net + other.Net) with
        {
            HasSales = HasSales || other.HasSales,
            InStock = Both(InStock, other.InStock),
        };

    private SalesEntry Over(SalesEntry older)
    {
        SalesEntry withSales = HasSales ? this : older;
        return withSales with { InStock = InStock ?? older.InStock };
    }
}
