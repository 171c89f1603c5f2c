using System.Collections;

namespace SkuGrid.Planning.Sales;

/// <summary>
/// One SKU's entries. A first plan holds years of them for every SKU, so they take four bytes each, until one comes
/// that needs more.
/// </summary>
internal sealed class SalesList : IReadOnlyList<SalesEntry>
{
    private List<SmallEntry> small = [];

    // Once this is set, it holds all entries.
    private List<SalesEntry>? full;

    public int Count => full?.Count ?? small.Count;

    public SalesEntry this[int index]
    {
        get => full is null ? small[index].ToEntry() : full[index];
        set
        {
            if (full is null && SmallEntry.Of(value) is { } fitting)
                small[index] = fitting;
            else
                Full()[index] = value;
        }
    }

    public static SalesList Of(IReadOnlyCollection<SalesEntry> entries)
    {
        var list = new SalesList { small = new(entries.Count) };
        foreach (SalesEntry entry in entries)
            list.Add(entry);
        return list;
    }

    /// <summary>The entries of both in date order, with those of a date summed.</summary>
    public static SalesList Sum(IEnumerable<SalesEntry> first, IEnumerable<SalesEntry> second)
    {
        List<SalesEntry> both = [.. first, .. second];
        SalesEntry.SumByDate(both);
        return Of(both);
    }

    public void Add(SalesEntry entry) => Insert(Count, entry);

    public void Insert(int index, SalesEntry entry)
    {
        if (full is null && SmallEntry.Of(entry) is { } fitting)
            small.Insert(index, fitting);
        else
            Full().Insert(index, entry);
    }

    public void RemoveAll(Predicate<SalesEntry> match)
    {
        small.RemoveAll(entry => match(entry.ToEntry()));
        full?.RemoveAll(match);
    }

    public void Reverse()
    {
        small.Reverse();
        full?.Reverse();
    }

    /// <summary>The index of a date, or −1. The list must be in date order, and recent dates are found soonest.</summary>
    public int IndexOf(DateOnly date)
    {
        int index = Count - 1;
        while (index >= 0 && this[index].Date > date)
            index--;
        return index >= 0 && this[index].Date == date ? index : -1;
    }

    /// <summary>The entries from a date on, newest first. The list must be in date order.</summary>
    public IEnumerable<SalesEntry> BackTo(DateOnly first)
    {
        for (int index = Count - 1; index >= 0 && this[index].Date >= first; index--)
            yield return this[index];
    }

    public SalesEntry[] ToArray()
    {
        var entries = new SalesEntry[Count];
        for (int index = 0; index < entries.Length; index++)
            entries[index] = this[index];
        return entries;
    }

    public IEnumerator<SalesEntry> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private List<SalesEntry> Full()
    {
        if (full is null)
        {
            full = small.ConvertAll(entry => entry.ToEntry());
            small = [];
        }

        return full;
    }
}
