namespace SkuGrid.Planning;

/// <summary>What is known of one SKU on one date. Sales and the in-stock flag can arrive separately.</summary>
internal readonly record struct SalesEntry(DateOnly Date, bool HasSales, bool? InStock, double Sold, double Returned)
{
    /// <summary>A row of sales; a negative quantity is a return.</summary>
    public static SalesEntry OfSale(DateOnly date, double quantity, bool? inStock = null) =>
        new(date, true, inStock, quantity > 0 ? quantity : 0, quantity < 0 ? -quantity : 0);

    public static SalesEntry OfFlag(DateOnly date, bool inStock) => new(date, false, inStock, 0, 0);

    /// <summary>Sorts one file's entries by date and sums those of a date, as a till's rows.</summary>
    public static void SumByDate(List<SalesEntry> entries)
    {
        bool sorted = true;
        for (int i = 1; sorted && i < entries.Count; i++)
            sorted = entries[i - 1].Date <= entries[i].Date;

        // Ordering by quantity too makes a sum of fractions the same in whatever order the rows came.
        if (!sorted)
            entries.Sort((a, b) => (a.Date, a.Sold, a.Returned).CompareTo((b.Date, b.Sold, b.Returned)));

        int count = 0;
        for (int i = 0; i < entries.Count; i++)
        {
            if (count > 0 && entries[count - 1] is var sum && sum.Date == entries[i].Date)
            {
                SalesEntry next = entries[i];
                entries[count - 1] = new(
                    sum.Date, sum.HasSales || next.HasSales, Both(sum.InStock, next.InStock), Math.Round(sum.Sold + next.Sold, 9), Math.Round(sum.Returned + next.Returned, 9));
            }
            else
            {
                entries[count++] = entries[i];
            }
        }

        entries.RemoveRange(count, entries.Count - count);
    }

    /// <summary>Lays newer entries over older ones; both are in date order. What the newer ones leave unsaid stays.</summary>
    public static List<SalesEntry> Merge(ReadOnlySpan<SalesEntry> older, ReadOnlySpan<SalesEntry> newer)
    {
        List<SalesEntry> merged = new(older.Length + newer.Length);
        int i = 0;
        foreach (SalesEntry entry in newer)
        {
            while (i < older.Length && older[i].Date < entry.Date)
                merged.Add(older[i++]);
            SalesEntry old = i < older.Length && older[i].Date == entry.Date ? older[i++] : entry;
            merged.Add((entry.HasSales ? entry : old) with { InStock = entry.InStock ?? old.InStock });
        }

        merged.AddRange(older[i..]);
        return merged;
    }

    /// <summary>A stretch of time was in stock only if every flagged part of it was.</summary>
    public static bool? Both(bool? first, bool? second) => first is null ? second : first.Value && second != false;
}
